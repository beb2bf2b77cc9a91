// Reads the inside of a Perl hash without running it: literals, lists, hashes and arithmetic.
import type { JsonObject } from "../../runtime/json.ts";

const BLANKS = /\s*/y;
const COMMENT = /#[^\n]*/y;
const COMMAS = /(?:,|=>)/y;
const BARE_KEY = /-?[A-Za-z_]\w*(?=\s*=>)/y;
const NUMBER = /-?(?:0x[\da-f]+|\d[\d_]*(?:\.\d+)?(?:e[+-]?\d+)?|\.\d+)/iy;
const QUOTE_OPENER = /(qq|qw|q)\s*([^\w\s=,#])|(['"])/y;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", e: "\x1b", 0: "\0" };
const MAX_DEPTH = 200;

const OPERATIONS: Record<string, (left: unknown, right: unknown) => unknown> = {
  "+": (left, right) => Number(left) + Number(right),
  "-": (left, right) => Number(left) - Number(right),
  ".": (left, right) => `${left ?? ""}${right ?? ""}`,
  "*": (left, right) => Number(left) * Number(right),
  "/": (left, right) => Number(left) / Number(right),
  "%": (left, right) => Number(left) % Number(right),
};

/** From the loosest binding to the tightest. */
const OPERATOR_LEVELS = [/[-+.]/y, /[*/%]/y];

/** The number that `text` spells, or the text itself when a number would lose its digits. */
export function numberOrDigits(text: string): number | string {
  return /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text)) ? text : Number(text);
}

function unescapeDoubleQuoted(text: string): string {
  return text.replace(/\\(?:x\{([\da-f]+)\}|x([\da-f]{2})|([^]))/gi, (_, long, short, letter) => {
    return letter ? ESCAPES[letter] ?? letter : String.fromCodePoint(parseInt(long ?? short, 16));
  });
}

class PerlDataReader {
  /** Whether the value says all that the text said: no comment, sum or special spelling. */
  isPlain = true;
  private offset = 0;
  private depth = 0;

  constructor(private readonly text: string) {}

  /** `closer` is undefined for the end of the text. */
  hash(closer?: string): JsonObject {
    const items = this.list(closer);
    const pairs = new Map<string, unknown>();
    for (let at = 0; at < items.length; at += 2) {
      if (typeof items[at] === "object") this.fail();
      pairs.set(String(items[at]), items[at + 1] ?? null);
    }
    if (pairs.size * 2 !== items.length) this.isPlain = false;
    return Object.fromEntries(pairs);
  }

  private fail(): never {
    throw new SyntaxError(`unexpected text at offset ${this.offset}`);
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text);
    if (found) this.offset = pattern.lastIndex;
    return found;
  }

  /** Skips blanks and comments, and gives the next character. */
  private peek(): string | undefined {
    while (this.match(BLANKS) && this.match(COMMENT)) this.isPlain = false;
    return this.text[this.offset];
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    this.peek();
    return this.match(pattern);
  }

  private list(closer?: string): unknown[] {
    if (++this.depth > MAX_DEPTH) this.fail();
    const items: unknown[] = [];
    while (this.peek() !== closer) {
      if (this.take(COMMAS)) continue;
      items.push(...this.expression(0));
      if (this.peek() !== closer && !this.take(COMMAS)) this.fail();
    }
    this.offset++;
    this.depth--;
    return items;
  }

  /** Gives a list, since `(…)` and `qw(…)` flatten into the list around them. */
  private expression(level: number): unknown[] {
    if (level === OPERATOR_LEVELS.length) return this.term();
    let values = this.expression(level + 1);
    for (let sign; (sign = this.take(OPERATOR_LEVELS[level]));) {
      this.isPlain = false;
      values = [OPERATIONS[sign[0]](values.at(-1), this.expression(level + 1).at(-1))];
    }
    return values;
  }

  private term(): unknown[] {
    const key = this.take(BARE_KEY);
    if (key) return [key[0]];
    if (this.take(/undef\b/y)) return [null];
    if (this.take(/\[/y)) return [this.list("]")];
    if (this.take(/\+?\{/y)) return [this.hash("}")];
    if (this.take(/\(/y)) return this.list(")");
    const number = this.take(NUMBER);
    if (number) return [this.number(number[0])];
    const opener = this.take(QUOTE_OPENER) ?? this.fail();
    return this.quoted(opener[1] ?? (opener[3] === '"' ? "qq" : "q"), opener[2] ?? opener[3]);
  }

  private number(spelling: string): number | string {
    const digits = spelling.replaceAll("_", "");
    const value = /^0[0-7]+$/.test(digits) ? parseInt(digits, 8) : numberOrDigits(digits);
    if (typeof value !== "number" || String(value) !== spelling) this.isPlain = false;
    return value;
  }

  private quoted(kind: string, opener: string): string[] {
    const closer = CLOSERS[opener] ?? opener;
    const start = this.offset;
    for (let open = 1; open > 0;) {
      const character = this.text[this.offset++] ?? this.fail();
      if (character === "\\") this.offset++;
      else if (character === closer) open--;
      else if (character === opener) open++;
    }
    const inside = this.text.slice(start, this.offset - 1);
    if (kind === "qw") return inside.split(/\s+/).filter(Boolean);
    if (kind === "qq") {
      if (/[\\$@]/.test(inside)) this.isPlain = false;
      return [unescapeDoubleQuoted(inside)];
    }
    const isEscapable = (letter: string) => ["\\", opener, closer].includes(letter);
    return [inside.replace(/\\([^])/g, (whole, letter) => isEscapable(letter) ? letter : whole)];
  }
}

/** Throws when the text is anything but data. */
export function readPerlHash(text: string): { value: JsonObject; isPlain: boolean } {
  const reader = new PerlDataReader(text);
  const value = reader.hash();
  return { value, isPlain: reader.isPlain };
}
