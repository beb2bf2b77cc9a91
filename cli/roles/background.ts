// Runs a background action, and adds its output to a log of bounded size for as long as it has any.
import { attempt } from "../../runtime/errors.ts";
import { failRole, replyToCaller } from "../../runtime/executable/detached.ts";
import { groupWiring, type Program, spawnProgram } from "../../runtime/programs/spawn.ts";
import { appendToLog } from "../../runtime/state/log.ts";
import { readInputText } from "../frame/input.ts";

export default async function runInBackground(): Promise<void> {
  const { program, log }: { program: Program; log: string } = JSON.parse(readInputText());
  const wiring = { stdin: "null", stdout: "piped", stderr: "piped", ...groupWiring() } as const;
  const child = await Promise.try(() => spawnProgram(program, wiring)).catch(failRole);
  replyToCaller({ receipt: child.pid });
  child.ref();
  await Promise.all([child.stdout, child.stderr].map(async (output) => {
    // A full disk must not hold the action up.
    for await (const chunk of output) attempt(() => appendToLog(log, chunk));
  }));
  await child.status;
}
