// Follows the descendants of one child, so that they can be ended even after it has gone.
import { sleep } from "../time.ts";
import { trackChild } from "./children.ts";
import { findProgram } from "./find.ts";
import { runProgram } from "./run.ts";
import { sendSignal } from "./spawn.ts";
import { familyOf, type ProcessRow, readProcessTable, signalTargets } from "./tree.ts";

const FIRST_WAIT_MS = 10;
const MAX_WAIT_MS = 200;
const KILL_TIMEOUT_MS = 2000;

export class ProcessFamily {
  /** The start time of each process that has been seen in it. */
  private members = new Map<number, number>();
  /** By signal target, the function that forgets it. */
  private readonly tracked = new Map<number, () => void>();
  private hasExited = false;
  private isForgotten = false;

  /** `target` is the child's pid, or `-pid` if it leads a group. */
  constructor(private readonly child: Deno.ChildProcess, private readonly target: number) {
    this.tracked.set(target, trackChild(target));
    child.status.then(() => this.hasExited = true);
  }

  /** Whether a process with these groups above it is in the family, as last seen. */
  holds(groups: number[]): boolean {
    return groups.some((group) => this.tracked.has(-group));
  }

  /** Takes note of new members and gives what to signal. `adopted` has joined by other ways. */
  async refresh(adopted?: number): Promise<number[]> {
    const table = await readProcessTable();
    // Without `ps`, only the child's own group is known.
    if (table.length === 0) return this.target < 0 || !this.hasExited ? [this.target] : [];
    const isRoot = ({ pid, group, startedAt }: ProcessRow) =>
      this.members.get(pid) === startedAt || pid === adopted || -group === this.target ||
      (pid === this.child.pid && !this.hasExited);
    const family = familyOf(table, table.filter(isRoot));
    this.members = new Map(family.map(({ pid, startedAt }) => [pid, startedAt]));
    const targets = new Set(signalTargets(table, family));
    this.track(targets);
    return [...targets];
  }

  /** Sends TERM to all of it, and KILL to what is left after `graceMs`. */
  async end(graceMs: number, adopted?: number): Promise<void> {
    if (Deno.build.os === "windows") await this.endOnWindows();
    if (await this.endsAt("SIGTERM", await this.refresh(adopted), graceMs)) return;
    await this.endsAt("SIGKILL", await this.refresh(), KILL_TIMEOUT_MS);
  }

  /** Call it once the family has ended. */
  forget(): void {
    this.track(new Set());
    this.isForgotten = true;
  }

  private async endsAt(signal: Deno.Signal, targets: number[], limitMs: number): Promise<boolean> {
    const deadline = performance.now() + limitMs;
    let left = targets.filter((target) => sendSignal(target, signal));
    for (let waitMs = FIRST_WAIT_MS; left.length > 0; waitMs = Math.min(2 * waitMs, MAX_WAIT_MS)) {
      if (performance.now() > deadline) return false;
      await sleep(waitMs);
      // SIGCONT tells whether it is still there, and wakes it if it was stopped.
      left = left.filter((target) => sendSignal(target, "SIGCONT"));
      // A zombie takes signals too, and in a container it may be long before one is cleared away.
      if (left.length > 0 && waitMs > FIRST_WAIT_MS) left = await this.refresh();
    }
    return true;
  }

  private track(targets: Set<number>): void {
    if (this.isForgotten) return;
    for (const target of targets) {
      if (!this.tracked.has(target)) this.tracked.set(target, trackChild(target));
    }
    for (const [target, untrack] of this.tracked) {
      if (targets.has(target)) continue;
      untrack();
      this.tracked.delete(target);
    }
  }

  /** Windows has neither groups nor `ps`, but a tool that ends a tree. */
  private async endOnWindows(): Promise<void> {
    const env = Deno.env.toObject();
    const taskkill = !this.hasExited && findProgram("taskkill", env);
    if (!taskkill) return;
    const argv = [taskkill, "/T", "/F", "/PID", String(this.child.pid)];
    await runProgram({ argv, env, cwd: "/" });
  }
}
