import { UserError } from "../../runtime/errors.ts";
import { ownValue } from "../../runtime/json.ts";
import { homeFolder } from "../../runtime/layers/home.ts";
import { bareRuntime } from "../../runtime/load.ts";
import { isInside } from "../../runtime/path.ts";
import type { Call } from "./call.ts";
import { printable, warn } from "./output.ts";
import { builtInName } from "./registry.ts";
import { isReserved, replacementOf } from "./reserved-names.ts";
import runBuiltIn from "./run-built-in.ts";
import runUsersCommand from "./run-users-command.ts";

const FLAG_SPELLINGS = { "--help": "help", "-h": "help", "--version": "version", "-V": "version" };
const USAGE_STATUS = 2;

/** The built-in commands of these names would run the folder's code too. */
const PROJECT_WORDS = ["setup", "run", "up", "down"];

/** Whoever types a built-in name may not know that a download has a command of that name. */
async function isReplaced({ name, cwd }: Call): Promise<boolean> {
  if (isReserved(name)) return false;
  const callerEnv = Deno.env.toObject();
  const runtime = await bareRuntime({ cwd: cwd ?? homeFolder(callerEnv), callerEnv });
  const file = replacementOf(runtime, name);
  if (file === null) return false;
  const layer = runtime.layers.findLast(({ root }) => isInside(root, file));
  if (layer?.approved || PROJECT_WORDS.includes(name)) return true;
  const { folderToTrust, trustAdvice } = await import("../../runtime/layers/trust-notices.ts");
  throw new UserError(
    printable(`${file} would run in place of the built-in ${name}, but is not trusted.`),
    printable(trustAdvice(runtime, folderToTrust(runtime, file))) +
      `\nFor the built-in one: dashboard builtin ${name}`,
  );
}

/** Runs a command line and gives its exit status. */
export async function dispatch([first, ...words]: string[], cwd: string | null): Promise<number> {
  if (first === undefined) {
    warn((await import("./help.ts")).everydayHelp());
    return USAGE_STATUS;
  }
  if (first === "builtin" && builtInName(words[0])) {
    return await runBuiltIn({ name: words[0], words: words.slice(1), cwd }, builtInName(words[0])!);
  }
  const call = { name: ownValue<string>(FLAG_SPELLINGS, first) ?? first, words, cwd };
  const properName = builtInName(call.name);
  if (properName && !await isReplaced(call)) return await runBuiltIn(call, properName);
  return await runUsersCommand(call);
}
