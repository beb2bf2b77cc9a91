import type { Program } from "../../runtime/programs/spawn.ts";

export const PROGRAM_TIMEOUT_MS = 2000;

/** What a program prints, without its last line feed; nothing if it is missing, fails or hangs. */
export async function outputOf(program: Program): Promise<string> {
  const { runProgram } = await import("../../runtime/programs/run.ts");
  const result = await runProgram({ ...program, timeoutMs: PROGRAM_TIMEOUT_MS }).catch(() => null);
  return result?.code === 0 ? result.stdout.replace(/\n+$/, "") : "";
}
