import { UserError } from "../errors.ts";
import { assetPath } from "../executable/assets.ts";
import { isFolder } from "../files/read.ts";
import { delimiter, join } from "../path.ts";
import type { Env, Runtime } from "../types.ts";
import { findProgram } from "./find.ts";
import type { Invocation } from "./spawn.ts";

const LIBRARY = "runtime/perl/lib";

function withModulePath(env: Env, folders: string[]): Env {
  const inherited = env.PERL5LIB?.split(delimiter) ?? [];
  const all = new Set([...folders, ...inherited].filter(Boolean));
  return { ...env, PERL5LIB: [...all].join(delimiter) };
}

/** Puts `folders`, then our compatibility library, at the front of Perl's module path. */
export function withPerlLibrary(env: Env, folders: string[] = []): Env {
  return withModulePath(env, [...folders, assetPath(LIBRARY)]);
}

/** Where `dashboard cpan` installs for a layer. */
export function localPerlRoot(layer: string): string {
  return join(layer, "local");
}

/** Puts what `dashboard cpan` has installed on Perl's module path, the deepest layer's first. */
export function withInstalledModules(env: Env, { layers, passive }: Runtime): Env {
  const folders = layers
    .filter(({ approved }) => approved || !passive)
    .map(({ root }) => join(localPerlRoot(root), "lib", "perl5"))
    .filter(isFolder);
  return folders.length === 0 ? env : withModulePath(env, folders.reverse());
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

/** Runs a user's file. `-I` reaches the library in taint mode too, which ignores PERL5LIB. */
export function perlScript(
  file: string,
  env: Env,
  options: string[] = [],
  perl?: string,
): Invocation {
  const library = [`-I${assetPath(LIBRARY)}`, "-MDeveloper::Dashboard::Missing"];
  const args = [...options, ...library, file];
  if (perl) return { argv: [perl, ...args], env: withPerlLibrary(env) };
  return perlProgram(args, env, file, "write it as a .ts file");
}
