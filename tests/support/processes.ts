// What is running, and what it holds. Only for looking: tests signal the ids that they were told.
import { listFolder } from "../../runtime/files/read.ts";
import { isInside } from "../../runtime/path.ts";
import type { Home } from "./home.ts";

/** What a test lacks if it needs /proc. */
export const MISSING_PROC = Deno.build.os === "linux" ? [] : ["/proc"];

function liveProcesses() {
  const args = ["-A", "-o", "pid=,ppid=,stat=,args="];
  const text = new TextDecoder().decode(new Deno.Command("ps", { args }).outputSync().stdout);
  return [...text.matchAll(/^ *(\d+) +(\d+) +[^Z\s]\S* +(.*)$/gm)]
    .map(([, pid, parent, command]) => ({ pid: Number(pid), parent: Number(parent), command }));
}

function folderOf(pid: number): string {
  try {
    return Deno.readLinkSync(`/proc/${pid}/cwd`);
  } catch {
    return "/";
  }
}

/** The processes that stand in a home, whoever their parent is by now. */
export function processesIn(home: Home) {
  return liveProcesses().filter(({ pid }) => isInside(home.box, folderOf(pid)));
}

/** A process and all below it. */
export function familyOf(root: number): number[] {
  const all = liveProcesses();
  const family = all.filter(({ pid }) => pid === root).map(({ pid }) => pid);
  for (const member of family) {
    family.push(...all.filter(({ parent }) => parent === member).map(({ pid }) => pid));
  }
  return family;
}

export function descriptorsOf(pid: number): number {
  return listFolder(`/proc/${pid}/fd`).length;
}

export function residentMegabytesOf(pid: number): number {
  const status = Deno.readTextFileSync(`/proc/${pid}/status`);
  return Math.round(Number(/^VmRSS:\s*(\d+)/m.exec(status)![1]) / 1024);
}
