// Versions and ranges, as each language writes them.
import coerce from "semver/functions/coerce.js";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import { javaVersion } from "./java-versions.ts";

/** The first version in a text. */
export function versionIn(text: string): string | null {
  const java = /version "([^"]*)"/.exec(text)?.[1] ?? "";
  return javaVersion(java) ?? /(?<![\d.])\d+\.\d+(?:\.\d+)?/.exec(text)?.[0] ?? null;
}

/** A range that cannot be understood, such as `lts/*`, is met by any version. */
export function isInRange(version: string, range: string): boolean {
  const exact = coerce(version, { loose: true });
  return !exact || validRange(range, true) === null || satisfies(exact, range, true);
}

/** Perl's `5.010001` is 5.10.1. */
export function dottedPerl(version: string): string {
  const decimals = /^5\.([\d_]+)$/.exec(version)?.[1].replaceAll("_", "").padEnd(6, "0");
  if (!decimals) return version.replace(/^v/, "");
  // Nobody who writes 5.36 means 5.360.
  if (decimals[0] !== "0") return version;
  return `5.${Number(decimals.slice(0, 3))}.${Number(decimals.slice(3, 6))}`;
}
