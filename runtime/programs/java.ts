import { UserError } from "../errors.ts";
import { isFolder } from "../files/read.ts";
import { ensureFolder, remove, writeFile } from "../files/store.ts";
import { userCacheFolder } from "../layers/home.ts";
import { basename, dirname, join } from "../path.ts";
import { readLossyText } from "../text/decode.ts";
import { md5Hex } from "../text/hash.ts";
import type { Env } from "../types.ts";
import { runProgram } from "./run.ts";

const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[^]*?\*\/|"""[^]*?"""|"(?:\\.|[^"\\\n])*"/g;
const TYPE = /^((?:(?:public|final|abstract)\s+)*)(?:class|interface|enum|record)\s+([\w$]+)/gm;

/** The public type, else the first one. Nested types are told apart by being indented. */
function mainType(code: string): string | undefined {
  const outer = [...code.matchAll(TYPE)];
  const types = outer.length > 0 ? outer : [...code.replace(/^\s+/gm, "").matchAll(TYPE)];
  return (types.find(([, modifiers]) => modifiers.includes("public")) ?? types[0])?.[2];
}

/** Compiles a copy named after the class: javac insists on that, and a hook's name is numbered. */
async function compile(file: string, source: string, name: string, classes: string, env: Env) {
  const scratch = Deno.makeTempDirSync({ dir: ensureFolder(dirname(classes)) });
  try {
    const copy = join(scratch, `${name}.java`);
    writeFile(copy, source, { volatile: true });
    const argv = ["javac", "-encoding", "UTF-8", "-d", scratch, copy];
    const { code, stderr } = await runProgram({ argv, cwd: dirname(file), env });
    if (code !== 0) {
      throw new UserError(`Cannot compile ${file}:`, stderr.replaceAll(copy, file).trimEnd());
    }
    if (!isFolder(classes)) Deno.renameSync(scratch, classes);
  } finally {
    remove(scratch);
  }
}

/** Compiles a Java source file, once for each version of it, and says how to run it. */
export async function javaArgv(file: string, env: Env): Promise<string[]> {
  const source = readLossyText(file) ?? "";
  const code = source.replace(COMMENTS_AND_STRINGS, "");
  const name = mainType(code) ?? basename(file, ".java");
  const classes = join(userCacheFolder(env), "java", md5Hex(file + source));
  if (!isFolder(classes)) await compile(file, source, name, classes, env);
  const inPackage = code.match(/^\s*package\s+([\w.]+)\s*;/m)?.[1];
  return ["java", "-cp", classes, inPackage ? `${inPackage}.${name}` : name];
}
