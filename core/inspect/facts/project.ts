// The project around the current folder, and its files.
import { parse as parseToml, TomlError } from "smol-toml";
import { readUserObject } from "../../../runtime/config/user-json.ts";
import { UserError } from "../../../runtime/errors.ts";
import { isFile } from "../../../runtime/files/read.ts";
import { findCheckout, hasRemote } from "../../../runtime/git/checkout.ts";
import { dig, type JsonObject } from "../../../runtime/json.ts";
import { trustChecker } from "../../../runtime/layers/trust.ts";
import { ancestors, isInside, join } from "../../../runtime/path.ts";
import { readLossyText } from "../../../runtime/text/decode.ts";
import { fact, type Scan } from "../scan.ts";

export const MANIFESTS = {
  Python: ["pyproject.toml", "requirements.txt", "setup.py", "setup.cfg", "Pipfile"],
  Node: ["package.json"],
  Deno: ["deno.json", "deno.jsonc"],
  Go: ["go.mod"],
  Rust: ["Cargo.toml"],
  Java: ["pom.xml", "build.gradle", "build.gradle.kts"],
  Perl: ["cpanfile", "Makefile.PL", "Build.PL", "dist.ini"],
};

export type Language = keyof typeof MANIFESTS;
export const LANGUAGES = Object.keys(MANIFESTS) as Language[];

function hasManifest(folder: string): boolean {
  return Object.values(MANIFESTS).flat().some((name) => isFile(join(folder, name)));
}

/** `folders` run from the current one up to the top, since a workspace keeps files at each level. */
export const project = fact(({ runtime: { cwd, home } }) => {
  const checkout = findCheckout(cwd);
  const above = ancestors(cwd).filter((folder) => {
    return checkout ? isInside(checkout, folder) : folder === cwd || !isInside(folder, home);
  });
  const root = above.find(hasManifest) ?? checkout;
  const folders = above.filter((folder) => isInside(checkout ?? root ?? cwd, folder));
  return { root, checkout, folders };
});

/** The nearest of the project's files that has one of these names. */
export function projectFile(scan: Scan, ...names: string[]): string | null {
  const paths = project(scan).folders.flatMap((folder) => names.map((name) => join(folder, name)));
  return paths.find(isFile) ?? null;
}

export function usesLanguage(scan: Scan, language: Language): boolean {
  return projectFile(scan, ...MANIFESTS[language]) !== null;
}

export function projectText(scan: Scan, ...names: string[]): string {
  const file = projectFile(scan, ...names);
  return (file && readLossyText(file)) ?? "";
}

export function projectJson(scan: Scan, ...names: string[]): JsonObject {
  const file = projectFile(scan, ...names);
  return file ? readUserObject(file) : {};
}

export function projectToml(scan: Scan, name: string): JsonObject {
  try {
    return parseToml(projectText(scan, name));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // Its own message quotes the file.
    throw new UserError(`Cannot read ${projectFile(scan, name)} at line ${error.line}: not TOML.`);
  }
}

export function textAt(value: unknown, ...keys: string[]): string | undefined {
  const found = dig(value, ...keys);
  return typeof found === "string" || typeof found === "number" ? String(found) : undefined;
}

/** False in a clone that the user has not trusted. */
export async function isTrusted(scan: Scan, file: string): Promise<boolean> {
  const { checkout } = project(scan);
  if (!checkout || !hasRemote(checkout)) return true;
  const verdict = await trustChecker(scan.runtime.home, scan.runtime.callerEnv)(file);
  return verdict.usable && verdict.approved;
}
