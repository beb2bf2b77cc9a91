// JSON as people write it: comments and trailing commas are fine, and errors give a position.
import { createScanner, printParseErrorCode, visit } from "jsonc-parser";
import { UserError } from "../errors.ts";
import { readBytesOrNull } from "../files/read.ts";
import { isObject, type JsonObject } from "../json.ts";
import { decodeFile, positionAt } from "../text/decode.ts";
import { hintForLine } from "../text/hints.ts";
import { MAX_JSON_DEPTH, tooDeepAt } from "./nesting.ts";

const MAX_SETTINGS_MB = 16;

type Position = ReturnType<typeof positionAt>;

/** Text that is not JSON, even with comments and trailing commas allowed. */
export class JsonSyntaxError extends UserError {
  /** The text was sound up to its end, so more of it could complete it. */
  isCutShort = false;
}

/** What other programs write in files that they call JSON. */
const NOT_JSON: [RegExp, string][] = [
  [
    /^-?(?:NaN|Infinity|inf|nan)\b/,
    'JSON has no NaN or Infinity. Write null, or text such as "NaN".',
  ],
  [/^(?:True|False|None)\b/, "That is Python's spelling. JSON has true, false and null."],
  [/^undefined\b/, "JSON has no undefined. Write null."],
  [/^'/, "JSON has no single quotes. Use double quotes."],
  [/^[A-Za-z_$][\w$]*\s*:/, "JSON needs double quotes around a key."],
  [/^#/, "Start a comment with //, not #."],
  [/^<(?:!doctype|html|\?xml)/i, "This is HTML or XML. Check where it came from."],
];

function errorAt(source: string, { line, column }: Position, problem: string, nextStep: string) {
  const cause = `Cannot read ${source} at line ${line}, column ${column}: ${problem}.`;
  return new JsonSyntaxError(cause, nextStep);
}

function assertWellFormed(text: string, source: string, linesBefore: number): void {
  visit(text, {
    onError(code, offset) {
      const name = printParseErrorCode(code);
      const { line, column } = positionAt(text, offset);
      const written = text.split("\n", line)[line - 1] ?? "";
      const fromToken = written.slice(column - 1);
      const nextStep = NOT_JSON.find(([pattern]) => pattern.test(fromToken))?.[1] ??
        hintForLine(written, linesBefore + line, column) ?? "Fix the JSON there and try again.";
      const problem = name.replace(/\B[A-Z]/g, " $&").toLowerCase();
      const error = errorAt(source, { line: linesBefore + line, column }, problem, nextStep);
      error.isCutShort = offset >= text.length || name === "UnexpectedEndOfComment";
      throw error;
    },
  }, { allowTrailingComma: true });
}

/** Strict JSON for a text that may hold comments and trailing commas. Values stay as written. */
export function toStrictJson(text: string, source: string, linesBefore = 0): string {
  assertWellFormed(text, source, linesBefore);
  const scanner = createScanner(text, true);
  const tokens: string[] = [];
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const token = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    if (tokens.at(-1) === "," && (token === "}" || token === "]")) tokens.pop();
    tokens.push(token);
  }
  return tokens.join("");
}

/** `source` names the text in errors, usually by its path. */
export function parseUserJson(text: string, source: string): unknown {
  const deepAt = tooDeepAt(text);
  if (deepAt !== null) {
    const problem = `it nests deeper than the limit of ${MAX_JSON_DEPTH} levels`;
    throw errorAt(source, positionAt(text, deepAt), problem, "Make it flatter.");
  }
  try {
    return JSON.parse(text);
  } catch {
    return JSON.parse(toStrictJson(text, source));
  }
}

/** The object in a user's JSON file; an absent or blank file reads as `{}`. */
export function readUserObject(path: string): JsonObject {
  const bytes = readBytesOrNull(path, MAX_SETTINGS_MB);
  const text = bytes && decodeFile(bytes, path);
  if (!text?.trim()) return {};
  const value = parseUserJson(text, path);
  if (isObject(value)) return value;
  throw new UserError(`Cannot use ${path}: it must hold a JSON object.`, "Wrap it in { and }.");
}
