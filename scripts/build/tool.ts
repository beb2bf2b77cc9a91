import { runProgram } from "../../runtime/programs/run.ts";
import type { Env } from "../../runtime/types.ts";

/** Runs a build tool, and fails with what it said if it does. */
export async function runTool(argv: string[], cwd: string, env: Env = {}): Promise<void> {
  const { code, stderr } = await runProgram({ argv, cwd, env: { ...Deno.env.toObject(), ...env } });
  if (code !== 0) throw new Error(`${argv.join(" ")} ended with status ${code}:\n${stderr}`);
}
