import { UserError } from "../errors.ts";
import { isFolder } from "../files/read.ts";
import { ensureFolder, remove } from "../files/store.ts";
import { userCacheFolder } from "../layers/home.ts";
import { basename, dirname, join } from "../path.ts";
import { readText } from "../text/decode.ts";
import { md5Hex } from "../text/hash.ts";
import type { Env } from "../types.ts";
import { runProgram } from "./run.ts";

async function compile(file: string, classes: string, env: Env): Promise<void> {
  const scratch = Deno.makeTempDirSync({ dir: ensureFolder(dirname(classes)) });
  try {
    const argv = ["javac", "-d", scratch, file];
    const { code, stderr } = await runProgram({ argv, cwd: dirname(file), env });
    if (code !== 0) throw new UserError(`Cannot compile ${file}:`, stderr.trimEnd());
    if (!isFolder(classes)) Deno.renameSync(scratch, classes);
  } finally {
    remove(scratch);
  }
}

/** Compiles a Java source file, once for each version of it, and says how to run it. */
export async function javaArgv(file: string, env: Env): Promise<string[]> {
  const source = readText(file) ?? "";
  const classes = join(userCacheFolder(env), "java", md5Hex(file + source));
  if (!isFolder(classes)) await compile(file, classes, env);
  const inPackage = source.match(/^\s*package\s+([\w.]+)\s*;/m)?.[1];
  const name = source.match(/^public\s+(?:final\s+)?class\s+(\w+)/m)?.[1] ??
    source.match(/^(?:final\s+)?class\s+(\w+)/m)?.[1] ?? basename(file, ".java");
  return ["java", "-cp", classes, inPackage ? `${inPackage}.${name}` : name];
}
