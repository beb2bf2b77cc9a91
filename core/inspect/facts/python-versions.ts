// Versions of Python and its packages, by PEP 440 and by Poetry's additions to it.
import { satisfies, valid, validRange } from "@renovatebot/pep440";

/** A specifier such as `>=3.9,!=3.10.*`. What cannot be understood is met by any version. */
export function meetsSpecifier(version: string, specifier: string): boolean {
  if (!valid(version) || !validRange(specifier)) return true;
  // What is already installed counts even if it is a pre-release.
  return satisfies(version, specifier, { prereleases: true });
}

/** `^1.2.3` keeps its first part that is not zero, and `~1.2.3` its first two. */
function upperBound(operator: string, version: string): string {
  const parts = /^[\d.]*\d/.exec(version)![0].split(".").map(Number);
  const firstNotZero = parts.findIndex((part) => part > 0);
  const wanted = operator === "~" ? 1 : firstNotZero < 0 ? parts.length : firstNotZero;
  const last = Math.min(wanted, parts.length - 1);
  return [...parts.slice(0, last), parts[last] + 1].join(".");
}

function toSpecifier(poetryConstraint: string): string {
  const clauses = poetryConstraint.matchAll(/([<>=!~^]*)\s*v?(\d[\w.*+!-]*)/g);
  return Array.from(clauses, ([, operator, version]) => {
    if (operator === "^" || operator === "~") {
      return `>=${version},<${upperBound(operator, version)}`;
    }
    const comparison = operator === "" || operator === "=" ? "==" : operator;
    return comparison + version.replace(/\.x$/i, ".*");
  }).join(",");
}

/** Poetry adds `^`, `~`, `||`, a version with no operator, and blanks between clauses. */
export function meetsPoetryConstraint(version: string, constraint: string): boolean {
  return constraint.split(/\|\|?/).map(toSpecifier)
    .some((specifier) => specifier === "" || meetsSpecifier(version, specifier));
}
