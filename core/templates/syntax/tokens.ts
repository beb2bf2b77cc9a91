import { ownValue } from "../../../runtime/json.ts";
import { ParseError } from "../errors.ts";
import { countLines, scan } from "./scan.ts";

export interface Token {
  /** A keyword or symbol stands for itself. Else: text, word, number, string, quoted or end. */
  type: string;
  /** As written; for a string, what is between the quotes. */
  text: string;
  line: number;
  /** Whether it follows the token before it with no space between. */
  attached?: boolean;
}

const KEYWORDS = new Set(
  `GET CALL SET DEFAULT INSERT INCLUDE PROCESS WRAPPER BLOCK END USE PLUGIN FILTER MACRO PERL
  RAWPERL TO STEP DIV IF UNLESS ELSE ELSIF FOREACH NEXT WHILE SWITCH CASE META IN TRY THROW CATCH
  FINAL LAST RETURN STOP CLEAR VIEW DEBUG _`.split(/\s+/),
);

const SYNONYMS: Record<string, string> = {
  "FOR": "FOREACH",
  "BREAK": "LAST",
  "AND": "&&",
  "and": "&&",
  "OR": "||",
  "or": "||",
  "NOT": "!",
  "not": "!",
  "MOD": "%",
  "mod": "%",
  "div": "DIV",
  "|": "FILTER",
  "=>": "=",
  "..": "TO",
};

const BLANKS = /\s+|#[^\n]*/y;
const NUMBER = /(?:(?<![\w)\]])-)?\d+(?:\.\d+)?(?!\w)/y;
const INDEX = /-?\d+(?!\w)/y;
const WORD = /\w+/y;
const SYMBOL = /\$\{|=>|[=!<>]=|&&|\|\||\.\.|[^]/uy;

function matchAt(pattern: RegExp, code: string, position: number): string | undefined {
  pattern.lastIndex = position;
  return pattern.exec(code)?.[0];
}

function readString(code: string, start: number, line: number): string {
  const quote = code[start];
  for (let at = start + 1; at < code.length; at++) {
    if (code[at] === quote) return code.slice(start, at + 1);
    if (code[at] === "\\") at++;
  }
  throw new ParseError(line, `a string has no closing ${quote}`);
}

/** The type of the token at `position`, and all its characters. */
function readToken(code: string, position: number, line: number, afterDot: boolean): string[] {
  if (code[position] === "'") return ["string", readString(code, position, line)];
  if (code[position] === '"') return ["quoted", readString(code, position, line)];
  const number = matchAt(afterDot ? INDEX : NUMBER, code, position);
  if (number) return ["number", number];
  const word = matchAt(WORD, code, position);
  if (word && afterDot) return ["word", word];
  const text = word ?? matchAt(SYMBOL, code, position)!;
  return [ownValue(SYNONYMS, text) ?? (word && !KEYWORDS.has(word) ? "word" : text), text];
}

export function tokenizeCode(code: string, line: number, tokens: Token[] = []): Token[] {
  let attached = false;
  for (let position = 0; position < code.length;) {
    const blanks = matchAt(BLANKS, code, position);
    let written = blanks ?? "";
    if (!blanks) {
      const [type, text] = readToken(code, position, line, attached && tokens.at(-1)?.type === ".");
      const isString = type === "string" || type === "quoted";
      tokens.push({ type, text: isString ? text.slice(1, -1) : text, line, attached });
      written = text;
    }
    attached = !blanks;
    position += written.length;
    line += countLines(written);
  }
  tokens.push({ type: ";", text: "", line });
  return tokens;
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (const { kind, content, line } of scan(source)) {
    if (kind === "text") tokens.push({ type: "text", text: content, line });
    else tokenizeCode(content, line, tokens);
  }
  return tokens;
}
