// The grammar of a `.env` file. Values are expanded later, once it is known what they refer to.
import { UserError } from "../errors.ts";
import { hintForLine } from "../text/hints.ts";

export interface EnvEntry {
  key: string;
  /** The value as written, without its quotes. */
  raw: string;
  /** A value in backticks counts as single-quoted. */
  quote: "" | '"' | "'";
  line: number;
  /** Set where Compose, dotenv and sh would read the value differently. */
  warning?: string;
}

type Value = Pick<EnvEntry, "raw" | "quote" | "warning">;

export function envError(file: string, line: number, problem: string, nextStep: string) {
  return new UserError(`Cannot read ${file} at line ${line}: ${problem}.`, nextStep);
}

const sticky = (source: string) => new RegExp(source, "y");

const BLANK = String.raw`[ \t\xa0]`;
// Ranges stand for the letters of other scripts, since \p{L} is slow to compile for a prompt.
const NAME = String.raw`(?![\d-])[\w.[\]\xc0-\u167f\u1e00-\u1fff\u3040-\ud7ff-]+`;
const LINE_END = String.raw`${BLANK}*(?:#[^\n]*)?(?=\n|$)`;

export const NAME_RULE = "name has letters, digits, _, . and -, and does not start with a digit";

export function isEnvName(text: string): boolean {
  return new RegExp(`^${NAME}$`).test(text);
}

const IGNORED = /(?:\s+|(?:#|\/\/)[^\n]*|\/\*[^]*?\*\/)/y;
/** In a file that sh reads, this exports every name, which we do anyway. */
const EXPORT_ALL = sticky(`set +[-+](?:a|o +allexport)${LINE_END}`);
const KEY = sticky(`(?:export${BLANK}+)?(${NAME})${BLANK}*(?:=|:(?!//))`);
/** A name with no value passes on what the environment already has. */
const BARE_NAMES = sticky(`(?:export(?:${BLANK}+${NAME})+|${NAME})${LINE_END}`);
const REST_OF_LINE = /[^\n]*/y;
/** After a folder such as `C:\temp\`, the next line is blank, a comment or another variable. */
const NEXT_LINE_IS_TEXT = /\n(?![ \t]*(?:#|\n|$)|(?:export +)?[\w.-]+ *=)/y;

const wholeValue = ({ source }: RegExp) => sticky(`${BLANK}*${source}${LINE_END}`);

const DOUBLE_QUOTED = wholeValue(/"([^"\\]*(?:\\[^][^"\\]*)*)"/);
/** sh writes a quote inside single quotes as `'\''` or `'"'"'`. */
const SINGLE_QUOTED = wholeValue(/'([^']*(?:'(?:\\'|"'")'[^']*)*)'/);
/** Compose writes it as `\'`. */
const SINGLE_QUOTED_WITH_ESCAPES = wholeValue(/'([^'\\]*(?:\\[^][^'\\]*)*)'/);
const IN_BACKTICKS = wholeValue(/`([^`]*)`/);

class EnvReader {
  private offset = 0;
  private line = 1;

  constructor(private readonly text: string, private readonly file: string) {}

  *entries(): Generator<EnvEntry> {
    while (this.offset < this.text.length) {
      if (this.take(IGNORED) || this.take(EXPORT_ALL)) continue;
      const line = this.line;
      const [start = "", key = ""] = this.take(KEY) ?? [];
      if (start) yield { key, line, ...this.quotedValue() ?? this.bareValue(key, start) };
      else if (!this.take(BARE_NAMES)) this.rejectLine();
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

  private quotedValue(): Value | undefined {
    const double = this.take(DOUBLE_QUOTED);
    if (double) return { raw: double[1], quote: '"' };
    const single = this.take(SINGLE_QUOTED);
    if (single) return { raw: single[1].replace(/'(?:\\'|"'")'/g, "'"), quote: "'" };
    const escaped = this.take(SINGLE_QUOTED_WITH_ESCAPES);
    if (escaped) return { raw: escaped[1].replaceAll("\\'", "'"), quote: "'" };
    const inBackticks = this.take(IN_BACKTICKS);
    if (!inBackticks) return undefined;
    const warning = "is in backticks, which are read as quotes: no command is run. " +
      "Use single quotes for text, or .env.pl for a command";
    return { raw: inBackticks[1], quote: "'", warning };
  }

  /** What sh would read differently in a value with no quotes. `start` came before it. */
  private shellWarning(start: string, raw: string): string | undefined {
    NEXT_LINE_IS_TEXT.lastIndex = this.offset;
    if (raw.endsWith("\\") && NEXT_LINE_IS_TEXT.test(this.text)) {
      return "ends in a backslash, but the next line is not joined to it. Put it in quotes";
    }
    if (/\\[ "']/.test(raw)) return "keeps a backslash that sh would remove. Put it in quotes";
    if (/^export\s/.test(start) && /\s[A-Za-z_]\w*=/.test(raw)) {
      return "takes in the rest of its line. Write one variable per line, or put it in quotes";
    }
  }

  private bareValue(key: string, start: string): Value {
    const rest = this.take(REST_OF_LINE)![0];
    if (!/^\s*["']/.test(rest)) {
      const raw = rest.replace(/[ \t]#[^]*/, "").trim();
      const warning = this.shellWarning(start, raw);
      return { raw, quote: "", ...warning && { warning } };
    }
    // Text after a closed quote, as in `"my tool" --flag`, makes the quotes part of the value.
    const [, raw] = /^\s*((["']).*\2.*?)(?:[ \t]#.*)?$/s.exec(rest) ?? [];
    if (raw === undefined) {
      const problem = `the quote that opens the value of ${key} is never closed`;
      throw envError(this.file, this.line, problem, "Close it at the end of the value.");
    }
    const warning = "has text after its closing quote, so the quotes are kept in it. " +
      "Put one pair of quotes around the whole value";
    return { raw: raw.trimEnd(), quote: "", warning };
  }

  // The line itself is never quoted back, since it may hold a secret.
  private rejectLine(): never {
    const rest = this.take(REST_OF_LINE)![0];
    if (rest.startsWith("/*")) {
      throw envError(this.file, this.line, "this comment is never closed", "End it with */.");
    }
    const hint = hintForLine(rest, this.line);
    if (rest.includes("=")) {
      const rule = `A ${NAME_RULE}.`;
      throw envError(this.file, this.line, "the name before = is not valid", hint ?? rule);
    }
    throw envError(this.file, this.line, "expected NAME=value", hint ?? "Start a comment with #.");
  }
}

/** The assignments of a decoded `.env` text, in order. `file` names it in errors. */
export function parseEnv(text: string, file: string): EnvEntry[] {
  return [...new EnvReader(text, file).entries()];
}
