import { findProgram } from "../../runtime/programs/find.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import type { Env } from "../../runtime/types.ts";

const QUERY_TIMEOUT_MS = 3000;

/** What one of the system's tools prints; null if it is not installed or does not answer. */
export async function queryTool([name, ...args]: string[], env: Env): Promise<string | null> {
  const program = findProgram(name, env);
  if (!program) return null;
  // These start no children, so they need no process group, which would cost a fork.
  const options = { cwd: "/", env, timeoutMs: QUERY_TIMEOUT_MS, foreground: true };
  const result = await runProgram({ ...options, argv: [program, ...args] }).catch(() => null);
  return result && !result.timedOut ? result.stdout : null;
}

/** The `-F` output of lsof: each line starts with a letter, and `p` starts a process. */
export function lsofProcesses(output: string) {
  return output.split(/^(?=p\d+$)/m).filter((block) => block.startsWith("p")).map((block) => {
    const lines = block.split("\n");
    const fields = (letter: string) =>
      lines.filter((line) => line.startsWith(letter)).map((line) => line.slice(1));
    return { pid: Number(fields("p")[0]), program: fields("c")[0] ?? "", files: fields("n") };
  });
}
