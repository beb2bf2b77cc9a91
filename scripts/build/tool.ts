import { VERSION } from "../../runtime/executable/version.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import type { Env } from "../../runtime/types.ts";
import { ROOT } from "./folders.ts";

/** Runs a build tool, and fails with what it said if it does. */
export async function runTool(argv: string[], cwd: string, env: Env = {}): Promise<void> {
  const { code, stderr } = await runProgram({ argv, cwd, env: { ...Deno.env.toObject(), ...env } });
  if (code !== 0) throw new Error(`${argv.join(" ")} ended with status ${code}:\n${stderr}`);
}

function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Throws, with what went wrong, unless each part of the executable works. */
export function smokeTest(executable: string): Promise<void> {
  return runTool(["bash", "scripts/smoke-test.sh", executable, VERSION, `${freePort()}`], ROOT);
}
