// A collector's JSON as a value or a table.
import { formatExactJson, isMap, parseExactJson } from "../../../core/query/exact-json.ts";
import { parsePath, walk } from "../../../core/query/path.ts";
import { MAX_JSON_DEPTH, tooDeepAt } from "../../../runtime/config/nesting.ts";
import { UserError } from "../../../runtime/errors.ts";
import { ownValue } from "../../../runtime/json.ts";
import { shortened } from "../../../runtime/text/words.ts";

const MAX_ROWS = 500;
const MAX_COLUMNS = 30;
const MAX_CELL_LENGTH = 500;

function parseLines(text: string): unknown[] {
  return text.split("\n").filter((line) => line.trim()).map(parseExactJson);
}

/** One document, or one per line, as `docker ps --format json` prints. */
function documentIn(name: string, stdout: string): unknown {
  if (tooDeepAt(stdout) !== null) {
    throw new UserError(`The JSON of ${name} nests deeper than ${MAX_JSON_DEPTH} levels.`);
  }
  for (const parse of [parseExactJson, parseLines]) {
    try {
      return parse(stdout.trim());
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  throw new UserError(`${name} did not print JSON.`);
}

export function jsonAt(name: string, stdout: string, path = ""): unknown {
  const { value, missing } = walk(documentIn(name, stdout), parsePath(path));
  if (missing === undefined) return value;
  throw new UserError(`The JSON of ${name} has no "${missing}" for the path ${path}.`);
}

export function cellText(value: unknown): string {
  const text = typeof value === "object" && value
    ? formatExactJson(value, { indent: 0 })
    : String(value ?? "");
  return shortened(text.slice(0, 2 * MAX_CELL_LENGTH + 1), MAX_CELL_LENGTH);
}

function cellsOf(items: unknown[]): { head: string[]; rows: unknown[][] } {
  if (!items.every(isMap)) {
    return { head: [], rows: items.map((item) => Array.isArray(item) ? item : [item]) };
  }
  const head = [...new Set(items.flatMap(Object.keys))].slice(0, MAX_COLUMNS);
  return { head, rows: items.map((item) => head.map((key) => ownValue(item, key))) };
}

/** A list of objects has a column per key. An object has a row per key. */
export function tableOf(json: unknown) {
  const items = isMap(json) ? Object.entries(json) : [json].flat();
  const { head, rows } = cellsOf(items.slice(0, MAX_ROWS));
  return {
    head,
    rows: rows.map((row) => row.slice(0, MAX_COLUMNS).map(cellText)),
    hasRowHeads: isMap(json),
    leftOut: items.length - rows.length,
  };
}
