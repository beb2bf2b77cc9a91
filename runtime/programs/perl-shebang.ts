import { isExecutable } from "../files/read.ts";
import { basename } from "../path.ts";
import type { Env } from "../types.ts";
import { findProgram } from "./find.ts";
import { perlScript } from "./perl.ts";
import type { Invocation } from "./spawn.ts";

const PERL_NAME = /^perl(?:5[\d.]*)?(?:\.exe)?$/;

/**
 * How to run a file whose `#!` line names Perl; null if it names something else. Scripts travel
 * between machines, so the perl on PATH stands in for one that is not installed.
 */
export function byPerlShebang(shebang: string[], file: string, env: Env): Invocation | null {
  const words = shebang.join(" ").split(/\s+/);
  const usesEnv = basename(words[0]) === "env";
  const [named = "", ...options] = usesEnv ? words.slice(words[1] === "-S" ? 2 : 1) : words;
  if (!PERL_NAME.test(basename(named))) return null;
  const isPath = basename(named) !== named;
  const installed = isPath ? isExecutable(named) && named : findProgram(named, env);
  // Perl reads the line's other options itself, but insists on getting these as arguments.
  const early = options.filter((option) => /^-(?:[wW]*[tT][wW]*|C\w*)$/.test(option));
  return perlScript(file, env, early, installed || undefined);
}
