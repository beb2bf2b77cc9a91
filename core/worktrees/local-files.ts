// The files that git leaves out of a new worktree, though it does not run without them.
import { sameBytes } from "../../runtime/files/bytes.ts";
import {
  isFile,
  lstatOrNull,
  readBytes,
  readLinkOrNull,
  realPath,
} from "../../runtime/files/read.ts";
import { LAYER_NAME } from "../../runtime/layers/home.ts";
import { ENV_FILE_NAMES } from "../../runtime/layers/resolve.ts";
import { ancestors, basename, dirname, isInside, join, resolve } from "../../runtime/path.ts";
import { readText } from "../../runtime/text/decode.ts";
import type { Env } from "../../runtime/types.ts";
import { gitIn } from "./repository.ts";

const INCLUDE_FILE = ".worktreeinclude";
const ENV_FILE = /^\.env(rc)?($|\.)|\.env$|^\.dev\.vars($|\.)/;

export function isEnvFile(path: string): boolean {
  return ENV_FILE.test(basename(path));
}

/** Untracked files that `options` call ignored. A name that ends in `/` is a folder. */
export async function ignoredFiles(checkout: string, options: string[], env: Env) {
  const output = await gitIn(
    checkout,
    ["ls-files", "-z", "--others", "--ignored", ...options],
    env,
  );
  return output.split("\0").filter(Boolean);
}

/** The untracked files of `checkout` that the `.worktreeinclude` of `main` lists. */
export async function includedFiles(checkout: string, main: string, env: Env): Promise<string[]> {
  const file = join(main, INCLUDE_FILE);
  const patterns = (isFile(file) ? readText(file) ?? "" : "").split(/[\r\n]+/)
    .map((line) => line.trim()).filter((line) => line && !line.startsWith("#"));
  if (patterns.length === 0) return [];
  const names = await ignoredFiles(checkout, patterns.map((it) => `--exclude=${it}`), env);
  return names.filter((name) => !name.endsWith("/"));
}

/** What a new worktree gets from the main checkout, as relative paths. */
export async function filesToCopy(main: string, env: Env): Promise<string[]> {
  const [ignored, included] = await Promise.all([
    // An ignored folder, such as node_modules, is named and not entered.
    ignoredFiles(main, ["--exclude-standard", "--directory"], env),
    includedFiles(main, main, env),
  ]);
  const inLayer = ignored.includes(`${LAYER_NAME}/`)
    ? ENV_FILE_NAMES.map((name) => `${LAYER_NAME}/${name}`)
    : [];
  const envFiles = [...ignored, ...inLayer].filter((it) => isEnvFile(it) && isFile(join(main, it)));
  return [...new Set([...envFiles, ...included])];
}

/** A link within the checkout stays within the copy. Any other keeps its target. */
function linkTarget(main: string, link: string, written: string): string {
  const target = resolve(dirname(link), written);
  return isInside(main, target) ? written : target;
}

/** Returns the names that were copied. What the branch itself has is left as it is. */
export function copyFiles(main: string, names: string[], checkout: string): string[] {
  return names.filter((name) => {
    const [from, to] = [join(main, name), join(checkout, name)];
    const nearest = ancestors(to).find((path) => lstatOrNull(path))!;
    // The branch may have a link, or a file, where the main checkout has a folder.
    if (nearest === to || realPath(nearest) !== nearest || !lstatOrNull(nearest)?.isDirectory) {
      return false;
    }
    Deno.mkdirSync(dirname(to), { recursive: true });
    const link = readLinkOrNull(from);
    if (link === null) Deno.copyFileSync(from, to);
    else Deno.symlinkSync(linkTarget(main, from, link), to);
    return true;
  });
}

/** Whether deleting a worktree's file loses nothing, since it is a link or the main checkout has it. */
export function isCopy(main: string | null, checkout: string, name: string): boolean {
  const own = join(checkout, name);
  if (!lstatOrNull(own)?.isFile) return true;
  const original = main && realPath(join(main, name));
  return !!original && !isInside(checkout, original) && isFile(original) &&
    Deno.statSync(original).size === Deno.statSync(own).size &&
    sameBytes(readBytes(original), readBytes(own));
}
