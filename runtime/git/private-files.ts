// A layer is meant to be committed, so each of its files that holds a secret is named in a
// `.gitignore` beside it. One that we make ignores itself, and so changes nothing that git shows.
import { attempt, UserError } from "../errors.ts";
import { readBytesOrNull, realPath } from "../files/read.ts";
import { writeFile } from "../files/store.ts";
import { basename, dirname, join, relative } from "../path.ts";
import { quoteForSh } from "../programs/shell.ts";
import { decodeText, readLossyText } from "../text/decode.ts";
import { findCheckout, gitFolderOf } from "./checkout.ts";

const HEADER = "# Written by dashboard: these hold secrets or private data.\n/.gitignore\n";
const EVERYTHING = "*\n";
const MAX_INDEX_MB = 512;

function ignoreFileOf(path: string) {
  const target = realPath(path);
  const file = join(dirname(target), ".gitignore");
  const rule = `/${basename(target).replace(/[\\*?[ ]/g, "\\$&")}`;
  return { file, rule, text: readLossyText(file) ?? "" };
}

export function ignoreFileInGit(path: string): void {
  const { file, rule, text } = ignoreFileOf(path);
  if (text === EVERYTHING || text.split("\n").includes(rule)) return;
  const start = text === "" ? HEADER : text.endsWith("\n") ? "" : "\n";
  writeFile(file, `${text}${start}${rule}\n`);
}

/** A rule in a file of the user's may be their own, and stays. */
function stopIgnoring(path: string): void {
  const { file, rule, text } = ignoreFileOf(path);
  const rest = text.replace(`\n${rule}\n`, "\n");
  if (text.startsWith(HEADER) && rest !== text) writeFile(file, rest);
}

/** For a folder that holds nothing to share. */
export function ignoreFolderInGit(folder: string): void {
  const file = join(folder, ".gitignore");
  if (readBytesOrNull(file) === null) writeFile(file, EVERYTHING);
}

/** The index spells out every path, so a command that may start no program can look too. */
export function isInIndex(path: string): boolean {
  const target = realPath(path);
  const checkout = findCheckout(dirname(target));
  if (!checkout) return false;
  const index = attempt(() => readBytesOrNull(join(gitFolderOf(checkout), "index"), MAX_INDEX_MB));
  const text = index ? decodeText(index, { encoding: "utf-8", keepLineEnds: true }) : "";
  return text.includes(`${relative(checkout, target)}\0`);
}

export function untrackAdvice(path: string): string {
  return `git -C ${quoteForSh(dirname(path))} rm --cached ${quoteForSh(basename(path))}`;
}

/**
 * Call it before saving a JSON file, with the secrets that it is going to hold. No rule hides a file
 * that git tracks, so that one may not gain a secret.
 */
export function guardSecrets(path: string, secrets: string[]): void {
  if (secrets.length === 0) return stopIgnoring(path);
  const saved = (readLossyText(path) ?? "").replaceAll("\\/", "/");
  const isNew = (secret: string) => !saved.includes(JSON.stringify(secret).slice(1, -1));
  if (secrets.some(isNew) && isInIndex(path)) {
    throw new UserError(
      `Cannot save a secret in ${path}: git tracks that file.`,
      `Refer to a variable, save under another name, or stop tracking it: ${untrackAdvice(path)}`,
    );
  }
  ignoreFileInGit(path);
}
