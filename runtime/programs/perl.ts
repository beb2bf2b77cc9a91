import { assetPath } from "../assets.ts";
import { UserError } from "../errors.ts";
import { delimiter } from "../path.ts";
import type { Env } from "../types.ts";
import { findProgram } from "./find.ts";
import type { Invocation } from "./spawn.ts";

/** Puts `folders`, then our compatibility library, at the front of Perl's module path. */
export function withPerlLibrary(env: Env, folders: string[] = []): Env {
  const inherited = env.PERL5LIB?.split(delimiter) ?? [];
  const all = new Set([...folders, assetPath("runtime/perl/lib"), ...inherited].filter(Boolean));
  return { ...env, PERL5LIB: [...all].join(delimiter) };
}

/** The system's `perl` with `args`. If there is none, the error offers `alternative`. */
export function perlProgram(
  args: string[],
  env: Env,
  neededBy: string,
  alternative: string,
): Invocation {
  const perl = findProgram("perl", env);
  if (perl) return { argv: [perl, ...args], env: withPerlLibrary(env) };
  throw new UserError(
    `${neededBy} needs Perl, and there is no perl on PATH.`,
    `Install Perl, or ${alternative}.`,
  );
}
