import { assetPath } from "../../runtime/executable/assets.ts";
import { join } from "../../runtime/path.ts";
import { perlProgram } from "../../runtime/programs/perl.ts";
import type { Invocation } from "../../runtime/programs/spawn.ts";
import type { Env } from "../../runtime/types.ts";

/** How each kind of unmarked code says that it is TypeScript. */
const ALTERNATIVES = {
  page: "add the section LANG: ts to the page and write its code in TypeScript",
  collector: 'set "lang": "ts" on the collector (as LANG: ts on a page) and write TypeScript',
  handler: "end the handler's name in .ts (as LANG: ts on a page) and write TypeScript",
};

/** The program in `perl/` that runs one kind of users' Perl. `neededBy` names that code. */
export function perlRunner(
  kind: keyof typeof ALTERNATIVES,
  env: Env,
  neededBy: string,
  args: string[] = [],
): Invocation {
  const folder = assetPath("core/script-host/perl");
  const runner = [`-I${folder}`, join(folder, `${kind}.pl`), ALTERNATIVES[kind], ...args];
  return perlProgram(runner, env, neededBy, ALTERNATIVES[kind]);
}
