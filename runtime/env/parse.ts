// The grammar of a `.env` file. Values are expanded later, once it is known what they refer to.
import { UserError } from "../errors.ts";

export interface EnvEntry {
  key: string;
  /** The value as written, without its quotes. */
  raw: string;
  quote: "" | '"' | "'";
  line: number;
}

export function envError(file: string, line: number, problem: string, nextStep: string) {
  return new UserError(`Cannot read ${file} at line ${line}: ${problem}.`, nextStep);
}

const IGNORED = /(?:\s+|(?:#|\/\/)[^\n]*|\/\*[^]*?\*\/)/y;
const KEY = /(?:export[ \t]+)?([A-Za-z_]\w*)[ \t]*=/y;
const QUOTED = /[ \t]*(?:"([^"\\]*(?:\\[^][^"\\]*)*)"|'([^']*)')/y;
const LINE_END = /[ \t]*(?:#[^\n]*)?(?=\n|$)/y;
const REST_OF_LINE = /[^\n]*/y;

class EnvReader {
  private offset = 0;
  private line = 1;

  constructor(private readonly text: string, private readonly file: string) {}

  *entries(): Generator<EnvEntry> {
    while (this.offset < this.text.length) {
      if (this.take(IGNORED)) continue;
      const line = this.line;
      const key = this.take(KEY)?.[1] ?? this.rejectLine();
      yield { key, line, ...this.value(key) };
    }
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) {
      this.offset = pattern.lastIndex;
      this.line += match[0].split("\n").length - 1;
    }
    return match;
  }

  private value(key: string): Pick<EnvEntry, "raw" | "quote"> {
    const { offset, line } = this;
    const quoted = this.take(QUOTED);
    if (quoted && this.take(LINE_END)) {
      return { raw: quoted[1] ?? quoted[2], quote: quoted[1] === undefined ? "'" : '"' };
    }
    this.offset = offset;
    this.line = line;
    const rest = this.take(REST_OF_LINE)![0];
    // Text after a closed quote, as in `"my tool" --flag`, makes the quotes part of the value.
    if (/^[ \t]*["']/.test(rest) && (!quoted || quoted[0].includes("\n"))) {
      const problem = `the quote that opens the value of ${key} is never closed`;
      throw envError(this.file, line, problem, "Close it at the end of the value.");
    }
    return { raw: rest.replace(/[ \t]#[^]*/, "").trim(), quote: "" };
  }

  // The line itself is never quoted back, since it may hold a secret.
  private rejectLine(): never {
    const rest = this.take(REST_OF_LINE)![0];
    if (rest.startsWith("/*")) {
      throw envError(this.file, this.line, "this comment is never closed", "End it with */.");
    }
    if (rest.includes("=")) {
      const rule = "A name has letters, digits and _, and does not start with a digit.";
      throw envError(this.file, this.line, "the name before = is not valid", rule);
    }
    throw envError(this.file, this.line, "expected NAME=value", "Start a comment with #.");
  }
}

/** The assignments of a decoded `.env` text, in order. `file` names it in errors. */
export function parseEnv(text: string, file: string): EnvEntry[] {
  return [...new EnvReader(text, file).entries()];
}
