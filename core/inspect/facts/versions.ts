// Versions and ranges, as each language writes them.
import coerce from "semver/functions/coerce.js";
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";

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

/** `17.0.9` stays as it is, and `1.8.0_402` is 8.0.402, which is how SDKMAN and mise write it. */
export function javaVersion(written: string): string | undefined {
  const old = /^1\.([5-8])(?:\.0(?:[_.](\d+))?)?/.exec(written) ?? /^([5-8])u(\d+)/.exec(written);
  if (old) return old[2] ? `${old[1]}.0.${Number(old[2])}` : old[1];
  return /^\d+(?:\.\d+){0,2}/.exec(written)?.[0];
}

/** The part of a name such as `temurin-21.0.2+13` that is known to be Java's own version. */
export function pinnedJava(pin: string): string | undefined {
  // GraalVM had its own numbers, and names Java's after them: `22.3.1+java17`, `22.3.r17-grl`.
  const builtOn = /(?:[+-]java|\.r)(\d+)/.exec(pin)?.[1];
  if (builtOn) return builtOn;
  const version = javaVersion(pin.replace(/^(?:[a-z][a-z\d_]*-)*/i, ""));
  const [major, minor = "0"] = version?.split(".") ?? [];
  if (minor === "0") return version;
  // Java's second number is always 0, so any other is the vendor's.
  if (/graal|mandrel|-(?:grl|nik)$/.test(pin)) return undefined;
  return major === "8" && /^(?:amazon-)?corretto/.test(pin) ? `8.0.${minor}` : major;
}
