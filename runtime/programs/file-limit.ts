import { runProgram } from "./run.ts";

const ULIMIT_TIMEOUT_MS = 10_000;

/** How many files this process may have open. Deno cannot say, but a child inherits the limit. */
export async function openFileLimit(): Promise<number> {
  if (Deno.build.os === "windows") return Infinity;
  const program = { argv: ["/bin/sh", "-c", "ulimit -n"], cwd: "/", env: {} };
  const result = await runProgram({ ...program, timeoutMs: ULIMIT_TIMEOUT_MS }).catch(() => null);
  return Number(result?.stdout) || Infinity;
}
