import { sleep } from "../../runtime/time.ts";

/** Generous, because it only bounds a failure: no test may depend on how fast the machine is. */
const WAIT_TIMEOUT_MS = 60_000;

/** Retries until `check` gives something truthy without throwing, and returns that. */
export async function eventually<T>(what: string, check: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + WAIT_TIMEOUT_MS;
  let cause: unknown;
  while (Date.now() < deadline) {
    try {
      const result = await check();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
    await sleep(50);
  }
  throw new Error(`Gave up waiting until ${what}`, { cause });
}

/** Whether a process is running; a zombie has ended. */
export function isAlive(pid: number): boolean {
  const { stdout } = new Deno.Command("ps", { args: ["-o", "stat=", "-p", `${pid}`] }).outputSync();
  return /^\s*[^Z\s]/.test(new TextDecoder().decode(stdout));
}
