// Which interpreter runs a user's file.
import { selfProgram } from "../executable/self.ts";
import { isExecutable, readHead } from "../files/read.ts";
import { basename, extname } from "../path.ts";
import type { Env, Runtime } from "../types.ts";
import { findProgram } from "./find.ts";
import { perlScript, withPerlLibrary } from "./perl.ts";
import { powerShell } from "./shell.ts";
import type { Invocation } from "./spawn.ts";

const PERL_NAME = /^perl(?:5[\d.]*)?(?:\.exe)?$/;

/**
 * How to run a file whose `#!` line names Perl; null if it names something else. Scripts travel
 * between machines, so the perl on PATH stands in for one that is not installed.
 */
function byPerlShebang(shebang: string[], file: string, env: Env): Invocation | null {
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

/** The endings that a command's name may leave off, in the order that they are tried. */
export const SCRIPT_EXTENSIONS = [
  ".pl",
  ".py",
  ".js",
  ".go",
  ".java",
  ".ps1",
  ".cmd",
  ".bat",
  ".sh",
  ".bash",
  ".ts",
];

const HEAD_BYTES = 256;

/** The interpreter on a file's `#!` line and its one argument, if it has such a line. */
export function shebangOf(file: string): string[] | null {
  const head = new TextDecoder().decode(readHead(file, HEAD_BYTES));
  const line = /^#![ \t]*(\S+)[ \t]*([^\r\n]*)/.exec(head);
  return line && [line[1], line[2].trim()].filter(Boolean);
}

async function argvByExtension(file: string, env: Env): Promise<string[] | null> {
  switch (extname(file).toLowerCase()) {
    case ".py":
      return [findProgram("python3", env) ? "python3" : "python", file];
    case ".js":
      return ["node", file];
    case ".go":
      return ["go", "run", file];
    case ".java":
      return await (await import("./java.ts")).javaArgv(file, env);
    case ".ps1":
      return [...powerShell(env), "-ExecutionPolicy", "Bypass", "-File", file];
    case ".cmd":
    case ".bat":
      return [env.ComSpec ?? "cmd.exe", "/d", "/c", file];
    default:
      return null;
  }
}

// We read the line ourselves, so that it also works after a BOM, before a CR, and on Windows.
export function byShebang(
  shebang: string[],
  file: string,
  env: Env,
  os: Runtime["os"],
): Invocation {
  const asPerl = byPerlShebang(shebang, file, env);
  if (asPerl) return asPerl;
  const [interpreter, ...rest] = shebang;
  const byName = basename(interpreter) === "env" ? rest : [basename(interpreter), ...rest];
  const isPerl = /\bperl/.test(shebang.join(" "));
  return {
    argv: [...os === "windows" ? byName : shebang, file],
    env: isPerl ? withPerlLibrary(env) : env,
  };
}

async function invocationOf(file: string, env: Env, os: Runtime["os"]): Promise<Invocation> {
  const extension = extname(file).toLowerCase();
  if (extension === ".pl") return perlScript(file, env);
  const argv = await argvByExtension(file, env);
  if (argv) return { argv, env };
  const shebang = shebangOf(file);
  if (shebang) return byShebang(shebang, file, env, os);
  if (extension === ".ts") return selfProgram("typescript", [file], env);
  if (extension === ".bash") return { argv: ["bash", file], env };
  const isBinary = isExecutable(file) && readHead(file, HEAD_BYTES).includes(0);
  return { argv: isBinary ? [file] : [os === "windows" ? "sh" : "/bin/sh", file], env };
}

/** How to run a command, hook or handler: by its extension, else its `#!` line, else as sh. */
export async function scriptProgram(
  file: string,
  args: string[],
  env: Env,
  os = Deno.build.os,
): Promise<Invocation> {
  const invocation = await invocationOf(file, env, os);
  return { ...invocation, argv: [...invocation.argv, ...args] };
}
