import { findProgram } from "../../runtime/programs/find.ts";
import type { Home } from "../../tests/support/home.ts";

export function canMeasureMemory(home: Home): boolean {
  return Boolean(findProgram("time", home.env));
}

/** Runs a command once under GNU time, and discards its output. `megabytes` is its peak. */
export function measureRun(home: Home, argv: string[]): { seconds: number; megabytes: number } {
  const place = { cwd: home.at("."), env: home.env, clearEnv: true };
  const args = ["-f", "%e %M", ...argv];
  const run = new Deno.Command("time", { args, ...place, stdout: "null" }).outputSync();
  const report = new TextDecoder().decode(run.stderr);
  if (!run.success) throw new Error(`${argv.join(" ")} failed:\n${report}`);
  const [seconds, kibibytes] = report.split(" ").map(Number);
  return { seconds, megabytes: kibibytes * 1024 / 1e6 };
}
