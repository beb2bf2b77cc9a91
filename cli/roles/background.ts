// Runs a background action, and adds its output to a log of bounded size for as long as it has any.
import type { Log } from "../../core/logs/stamps.ts";
import { appendToLog } from "../../core/logs/writer.ts";
import { failRole, replyToCaller } from "../../runtime/executable/detached.ts";
import { groupWiring, type Program, spawnProgram } from "../../runtime/programs/spawn.ts";
import { readInputText } from "../frame/input.ts";

export default async function runInBackground(): Promise<void> {
  const { program, log }: { program: Program; log: Log } = JSON.parse(readInputText());
  const wiring = { stdin: "null", stdout: "piped", stderr: "piped", ...groupWiring() } as const;
  const child = await Promise.try(() => spawnProgram(program, wiring)).catch(failRole);
  replyToCaller({ result: child.pid });
  child.ref();
  await Promise.all([child.stdout, child.stderr].map(async (output) => {
    for await (const chunk of output) appendToLog(log, chunk);
  }));
  await child.status;
}
