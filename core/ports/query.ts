// Asks the system's tools about sockets and processes. Deno may not read /proc itself.
import { findProgram } from "../../runtime/programs/find.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import { decodeText } from "../../runtime/text/decode.ts";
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

/** With no UTF-8 locale, lsof writes `café` as `caf\xc3\xa9`. */
function unescapeBytes(text: string): string {
  return text.replace(/(?:\\x[89a-f][\da-f])+/g, (escapes) => {
    return decodeText(Uint8Array.from(escapes.split("\\x").slice(1), (hex) => parseInt(hex, 16)));
  });
}

/** The `-F` output of lsof: each line starts with a letter, and `p` starts a process. */
export function lsofProcesses(output: string) {
  return output.split(/^(?=p\d+$)/m).filter((block) => block.startsWith("p")).map((block) => {
    const lines = unescapeBytes(block).split("\n");
    const fields = (letter: string) =>
      lines.filter((line) => line.startsWith(letter)).map((line) => line.slice(1));
    return { pid: Number(fields("p")[0]), program: fields("c")[0] ?? "", files: fields("n") };
  });
}

async function folderFromProc(pid: number, env: Env): Promise<[number, string]> {
  const output = await queryTool(["readlink", `/proc/${pid}/cwd`], env) ?? "";
  return [pid, output.replace(/\n$/, "").replace(/ \(deleted\)$/, "")];
}

/** The current folder of each process. It is empty or missing where the system does not say. */
export async function processFolders(pids: number[], env: Env): Promise<Map<number, string>> {
  if (Deno.build.os === "linux" || pids.length === 0) {
    return new Map(await Promise.all(pids.map((pid) => folderFromProc(pid, env))));
  }
  const output = await queryTool(["lsof", "-aw", "-d", "cwd", "-p", pids.join(), "-Fpn"], env);
  return new Map(lsofProcesses(output ?? "").map(({ pid, files }) => [pid, files[0]]));
}
