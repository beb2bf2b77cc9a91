import { userCodeEnv } from "../../../runtime/env/export.ts";
import { resolve } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { withPerlLibrary } from "../../../runtime/programs/perl.ts";
import { runProgram } from "../../../runtime/programs/run.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { distinctFiles, sourceRoots } from "./search.ts";

const ANSWER_MS = 10_000;

/** `@INC` as the user's Perl code sees it; empty where there is no Perl. */
async function libraryPath(runtime: Runtime): Promise<string[]> {
  const env = withPerlLibrary(userCodeEnv(runtime));
  const perl = findProgram("perl", env);
  if (!perl) return [];
  const argv = [perl, "-le", "print for @INC"];
  const { stdout } = await runProgram({ argv, env, cwd: runtime.cwd, timeoutMs: ANSWER_MS });
  return stdout.split(/\r?\n/).filter(Boolean);
}

export async function findPerlModule(runtime: Runtime, name: string): Promise<string[]> {
  const file = `${name.replaceAll("::", "/")}.pm`;
  const roots = sourceRoots(runtime).flatMap((root) => [root, resolve(root, "lib")]);
  const folders = [...roots, ...await libraryPath(runtime)];
  return distinctFiles(folders.map((folder) => resolve(runtime.cwd, folder, file)));
}
