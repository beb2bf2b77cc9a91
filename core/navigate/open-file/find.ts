// What the words after `dashboard of` stand for. The first rule that finds something wins.
import { UserError } from "../../../runtime/errors.ts";
import { isFile, isFolder } from "../../../runtime/files/read.ts";
import { below } from "../../../runtime/files/walk.ts";
import { aliases, resolveNamedPath } from "../../../runtime/layers/named-paths.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { resolveNamedFile } from "../named-files.ts";
import type { Position } from "./editor.ts";
import { searchFiles } from "./search.ts";

export interface FindOptions {
  /** Searches `.git` and `node_modules` too. */
  all: boolean;
  /** May download a Java class's source. */
  fetch: boolean;
}

const PERL_MODULE = /^\w+(::\w+)+$/;
const JAVA_CLASS = /^[A-Za-z_]\w*(\.[A-Za-z_][\w$]*)+$/;

async function findNamed(runtime: Runtime, name: string, fetch: boolean): Promise<string[]> {
  const named = resolveNamedFile(runtime, name);
  if (named && isFile(named)) return [named];
  if (PERL_MODULE.test(name)) {
    return await (await import("./perl.ts")).findPerlModule(runtime, name);
  }
  if (!JAVA_CLASS.test(name)) return [];
  return await (await import("./java.ts")).findJavaClass(runtime, name, fetch);
}

/** An alias wins over a folder here, and that over a built-in name such as `config`. */
function scopeNamed(runtime: Runtime, word: string): string | null {
  if (isFolder(word) && !Object.hasOwn(aliases(runtime, "path_aliases"), word)) return word;
  const named = resolveNamedPath(runtime, word);
  return named && isFolder(named) ? named : null;
}

function nothingFound(runtime: Runtime, words: string[], scope: string): UserError {
  const named = words.length === 1 && resolveNamedFile(runtime, words[0]);
  if (named) return new UserError(`There is no file ${named}.`, "Check the path, or create it.");
  if (words.length === 0) return new UserError(`There are no files in ${scope}.`);
  const isClass = JAVA_CLASS.test(words[0]) && /\.[A-Z]/.test(words[0]);
  return new UserError(
    `No file in ${scope} matches ${words.join(" ")}.`,
    isClass
      ? "To look for the source of a Java class in Maven, add --fetch."
      : "Try fewer words, or --all to search .git and node_modules too.",
  );
}

function search(runtime: Runtime, words: string[], all: boolean): string[] {
  const given = scopeNamed(runtime, words[0]);
  const patterns = given ? words.slice(1) : words;
  const exact = given && below(given, patterns.join("/"));
  if (exact && isFile(exact)) return [exact];
  const scope = given ?? runtime.gitRoot ?? runtime.cwd;
  const found = searchFiles(scope, patterns, all);
  if (found.length === 0) throw nothingFound(runtime, patterns, scope);
  return found;
}

/** At least one file, best first, and the position that the last word ends in. */
export async function findFiles(
  runtime: Runtime,
  typed: string[],
  { all, fetch }: FindOptions,
): Promise<{ files: string[]; position: Position }> {
  if (typed.every(isFile)) return { files: [...new Set(typed)], position: {} };
  const isFirstAFile = isFile(splitPosition(typed[0]).name);
  const { name, position } = splitPosition(isFirstAFile ? typed[0] : typed.at(-1)!);
  if (isFirstAFile) return { files: [name], position };
  const words = typed.with(-1, name);
  const named = await findNamed(runtime, words[0], fetch);
  return { files: named.length > 0 ? named : search(runtime, words, all), position };
}

/** Splits `name:3` and `name:3:4`, also with the text that compilers and grep print after them. */
function splitPosition(word: string): { name: string; position: Position } {
  const match = /^(.+?):(\d+)(?::(\d+))?(?::.*)?$/s.exec(word);
  if (!match) return { name: word, position: {} };
  const [, name, line, column] = match;
  return { name, position: { line: Number(line), column: column ? Number(column) : undefined } };
}
