import { parse, TomlError } from "smol-toml";
import { exactNumber } from "../exact-json.ts";
import { MAX_DEPTH, tooDeep } from "../limits.ts";
import { type Decoded, syntaxError } from "../source.ts";
import { decimalNumber, isImpossibleDate, mapScalars, type Trail } from "../values.ts";

const TOKEN = new RegExp(
  [
    /"""[^]*?"{3,5}/,
    /'''[^]*?'{3,5}/,
    /"[^"]*"/,
    /'[^']*'/,
    /#.*/,
    /[=[\]{}]/,
    /(?:\d{4}-\d\d-\d\d (?=\d))?[\w+.:-]+/,
  ].map((pattern) => pattern.source).join("|"),
  "g",
);
const DATE_OR_FLOAT = /^(?:\d{4}-|\d\d:|[-+]?[\d_]+[.eE])/;

/** A valid TOML text with quotes put around its dates and floats, but not around keys like them. */
function quoteDatesAndFloats(text: string): string {
  const open: string[] = [];
  let previous = "";
  // A pattern that knew of escapes would overflow on a long string, so they are covered up.
  return text.replace(/\\["\\]/g, "__").replace(TOKEN, (covered, offset: number) => {
    const token = text.slice(offset, offset + covered.length);
    const isValue = previous === "=" || open.at(-1) === "[";
    previous = token;
    if (isValue && (token === "[" || token === "{")) open.push(token);
    else if (token === "]" || token === "}") open.pop();
    return isValue && DATE_OR_FLOAT.test(token) ? `"${token}"` : token;
  });
}

function parseToml(source: Decoded, text: string): unknown {
  try {
    return parse(text, { integersAsBigInt: true, maxDepth: MAX_DEPTH });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const problem = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    if (problem.includes("excessively nested")) throw tooDeep(source.name);
    throw syntaxError(source, error, problem);
  }
}

/** The library takes 30 February for a day in March. */
function checkedDate(source: Decoded, written: string): string {
  if (!isImpossibleDate(written)) return written;
  const day = written.slice(0, 10);
  const asValue = source.text.search(
    new RegExp(String.raw`(?<=^[^#\n]*(?:^|[=,[])\s*)${day}`, "m"),
  );
  const offset = asValue < 0 ? source.text.indexOf(day) : asValue;
  throw syntaxError(source, offset, `there is no such date as ${day}`);
}

/** The library rounds floats and times, so a second reading gives those as they were written. */
export default function readToml(source: Decoded): unknown[] {
  const document = parseToml(source, source.text);
  let asWritten: unknown;
  function writtenAt(trail: Trail): unknown {
    asWritten ??= parseToml(source, quoteDatesAndFloats(source.text));
    return trail.reduce((parent, key) => Reflect.get(parent as object, key), asWritten);
  }
  return [mapScalars(document, (scalar, trail) => {
    if (typeof scalar === "bigint") return exactNumber(String(scalar));
    if (scalar instanceof Date) return checkedDate(source, String(writtenAt(trail)));
    if (typeof scalar !== "number") return scalar;
    const written = writtenAt(trail);
    return typeof written === "string" ? decimalNumber(written) : scalar;
  })];
}
