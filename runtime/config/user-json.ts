// JSON as people write it: comments and trailing commas are fine, and errors give a position.
import { createScanner, printParseErrorCode, visit } from "jsonc-parser";
import { UserError } from "../errors.ts";
import { readBytesOrNull } from "../files/read.ts";
import { isObject, type JsonObject } from "../json.ts";
import { decodeText, MISREAD_PROBLEM, misreadPattern, positionAt } from "../text/decode.ts";
import { MAX_JSON_DEPTH, tooDeepAt } from "./nesting.ts";

const MAX_SETTINGS_MB = 16;

function errorAt(source: string, text: string, offset: number, problem: string, nextStep: string) {
  const { line, column } = positionAt(text, offset);
  const cause = `Cannot read ${source} at line ${line}, column ${column}: ${problem}.`;
  return new UserError(cause, nextStep);
}

function assertWellFormed(text: string, source: string): void {
  visit(text, {
    onError(code, offset) {
      const problem = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&").toLowerCase();
      throw errorAt(source, text, offset, problem, "Mend the JSON there and try again.");
    },
  }, { allowTrailingComma: true });
}

/** Strict JSON for a text that may hold comments and trailing commas. Values stay as written. */
export function toStrictJson(text: string, source: string): string {
  assertWellFormed(text, source);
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
    throw errorAt(source, text, deepAt, problem, "Make it flatter.");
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
  const text = bytes && decodeText(bytes);
  if (!bytes || !text?.trim()) return {};
  const misread = misreadPattern(bytes)?.exec(text);
  if (misread) throw errorAt(path, text, misread.index, MISREAD_PROBLEM, "Save it as UTF-8.");
  const value = parseUserJson(text, path);
  if (isObject(value)) return value;
  throw new UserError(`Cannot use ${path}: it must hold a JSON object.`, "Wrap it in { and }.");
}
