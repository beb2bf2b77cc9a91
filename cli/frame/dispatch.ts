import { ownValue } from "../../runtime/json.ts";
import { homeFolder } from "../../runtime/layers/home.ts";
import { bareRuntime } from "../../runtime/load.ts";
import type { Call } from "./call.ts";
import { warn } from "./output.ts";
import { builtInName } from "./registry.ts";
import { isReserved, replacementOf } from "./reserved-names.ts";
import runBuiltIn from "./run-built-in.ts";
import runUsersCommand from "./run-users-command.ts";

const FLAG_SPELLINGS = { "--help": "help", "-h": "help", "--version": "version", "-V": "version" };
const USAGE_STATUS = 2;

async function isReplaced({ name, cwd }: Call): Promise<boolean> {
  if (isReserved(name)) return false;
  const callerEnv = Deno.env.toObject();
  const runtime = await bareRuntime({ cwd: cwd ?? homeFolder(callerEnv), callerEnv });
  return replacementOf(runtime, name) !== null;
}

/** Runs a command line and gives its exit status. */
export async function dispatch([first, ...words]: string[], cwd: string | null): Promise<number> {
  if (first === undefined) {
    warn((await import("./help.ts")).shortHelp());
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
