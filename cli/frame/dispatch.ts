import { ownValue } from "../../runtime/json.ts";
import { warn } from "./output.ts";
import { builtInName } from "./registry.ts";
import runBuiltIn from "./run-built-in.ts";
import runUsersCommand from "./run-users-command.ts";

const FLAG_SPELLINGS = { "--help": "help", "-h": "help", "--version": "version", "-V": "version" };
const USAGE_STATUS = 2;

/** Runs a command line and gives its exit status. */
export async function dispatch([first, ...words]: string[], cwd: string | null): Promise<number> {
  if (first === undefined) {
    warn("Usage: dashboard COMMAND [ARGUMENTS]\nList the commands with: dashboard help");
    return USAGE_STATUS;
  }
  const call = { name: ownValue<string>(FLAG_SPELLINGS, first) ?? first, words, cwd };
  const properName = builtInName(call.name);
  return properName ? await runBuiltIn(call, properName) : await runUsersCommand(call);
}
