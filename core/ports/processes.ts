// What the system knows of the processes that hold ports. Deno may not read /proc itself.
import type { Env } from "../../runtime/types.ts";
import { lsofProcesses, queryTool } from "./query.ts";

export interface ProcessFacts {
  group: number;
  uid: number;
  commandLine: string;
}

export async function processFacts(pids: number[], env: Env): Promise<Map<number, ProcessFacts>> {
  const columns = ["pid=", "pgid=", "uid=", "args="].flatMap((column) => ["-o", column]);
  const output = pids.length > 0 &&
    await queryTool(["ps", "-ww", ...columns, "-p", pids.join()], env);
  const rows = (output || "").matchAll(/^ *(\d+) +(\d+) +(\d+) +(.*)$/gm);
  return new Map(rows.map(([, pid, group, uid, commandLine]) => {
    return [Number(pid), { group: Number(group), uid: Number(uid), commandLine }];
  }));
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
