// Versions and ranges, as each language writes them.
import coerce from "semver/functions/coerce.js";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";

/** The first version in a text. Java 8 calls itself 1.8. */
export function versionIn(text: string): string | null {
  const java = /version "(?:1\.)?(\d+(?:\.\d+){0,2})/.exec(text);
  return java?.[1] ?? /(?<![\d.])\d+\.\d+(?:\.\d+)?/.exec(text)?.[0] ?? null;
}

/** A range that cannot be understood, such as `lts/*`, is met by any version. */
export function isInRange(version: string, range: string): boolean {
  const exact = coerce(version, { loose: true });
  return !exact || validRange(range, true) === null || satisfies(exact, range, true);
}

/** Python's versions can have any number of parts, which semver cannot compare. */
function compareNumbers(left: number[], right: number[]): number {
  const length = Math.max(left.length, right.length);
  const gaps = Array.from({ length }, (_, at) => (left[at] ?? 0) - (right[at] ?? 0));
  return gaps.find((gap) => gap !== 0) ?? 0;
}

function numbersOf(version: string): number[] {
  return /\d+(\.\d+)*/.exec(version)?.[0].split(".").map(Number) ?? [];
}

function meetsClause(version: number[], clause: string): boolean {
  const [, operator, written] = /^\s*([<>=!~]+)\s*(\d\S*)/.exec(clause) ?? [];
  if (!operator) return true;
  const wanted = numbersOf(written);
  const order = compareNumbers(version, wanted);
  const sharesStart = (length: number) =>
    compareNumbers(version.slice(0, length), wanted.slice(0, length)) === 0;
  const isSame = written.endsWith(".*") ? sharesStart(wanted.length) : order === 0;
  const outcomes: Record<string, boolean> = {
    "==": isSame,
    "===": isSame,
    "!=": !isSame,
    ">=": order >= 0,
    "<=": order <= 0,
    ">": order > 0,
    "<": order < 0,
    "~=": order >= 0 && sharesStart(wanted.length - 1),
  };
  return outcomes[operator] ?? true;
}

/** A Python specifier such as `>=3.9,!=3.10.*`. Only the release numbers are compared. */
export function meetsSpecifier(version: string, specifier: string): boolean {
  return specifier.split(",").every((clause) => meetsClause(numbersOf(version), clause));
}

/** Perl's `5.010001` is 5.10.1. */
export function dottedPerl(version: string): string {
  const decimals = /^5\.([\d_]+)$/.exec(version)?.[1].replaceAll("_", "").padEnd(6, "0");
  if (!decimals) return version.replace(/^v/, "");
  // Nobody who writes 5.36 means 5.360.
  if (decimals[0] !== "0") return version;
  return `5.${Number(decimals.slice(0, 3))}.${Number(decimals.slice(3, 6))}`;
}
