// What the kill -9 tests share.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { exists } from "../../runtime/files/read.ts";
import { join } from "../../runtime/path.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import { filesBelow } from "../../scripts/build/folders.ts";
import { EXECUTABLE } from "../support/home.ts";
import { processesIn } from "../support/processes.ts";
import { eventually } from "../support/wait.ts";

/** How often each is killed: 200 times in all. */
export const KILLS = { writer: 100, install: 35, host: 35, service: 30 };

/** Numbers from 0 to `most`, the same in every run. */
export function seeded(count, most) {
  return fc.sample(fc.nat(most), { seed: 9, numRuns: count, unbiased: true });
}

/**
 * Runs `dashboard`, and kills it once it has made so many changes to files below `folders`. Unlike
 * a pause, that finds the moments that matter on a machine of any speed.
 */
export async function runAndKill(home, { args, input = "", folders, changes }) {
  const watcher = Deno.watchFs(folders);
  const program = { argv: [EXECUTABLE, ...args], cwd: home.path, env: home.env };
  const child = spawnProgram(program, { stdin: "piped", stdout: "null", stderr: "piped" });
  const killing = (async () => {
    for await (const { kind } of watcher) {
      if (kind !== "access" && changes-- === 0) return child.kill("SIGKILL");
    }
  })().catch(() => {});
  ReadableStream.from([toBytes(input)]).pipeTo(child.stdin).catch(() => {});
  const [{ code, signal }, stderr] = await Promise.all([
    child.status,
    new Response(child.stderr).text(),
  ]);
  if (changes >= 0) watcher.close();
  await killing;
  assert.ok(code === 0 || signal === "SIGKILL", `${args.join(" ")}: ${stderr}`);
  return { wasKilled: code !== 0 };
}

const CHANGING_CALLS = ["mkdirSync", "renameSync", "removeSync", "symlinkSync", "writeFileSync"];

/** From the given change on, none reaches the disk, as after a kill. Tells whether it got there. */
export function stoppedAt(changes: number, work: () => void): boolean {
  const originals = Object.fromEntries(CHANGING_CALLS.map((name) => [name, Deno[name]]));
  const killed = new Error("killed");
  for (const name of CHANGING_CALLS) {
    Deno[name] = (...args) => {
      if (changes-- <= 0) throw killed;
      return originals[name](...args);
    };
  }
  try {
    work();
  } catch (error) {
    if (error !== killed) throw error;
  } finally {
    Object.assign(Deno, originals);
  }
  return changes < 0;
}

export function assertNoTornJson(home) {
  for (const file of filesBelow(home.box).filter((name) => name.endsWith(".json"))) {
    assert.doesNotThrow(() => JSON.parse(home.read(join(home.box, file))), file);
  }
}

export async function assertNothingRuns(home) {
  await eventually("nothing runs in the home", () => {
    assert.deepEqual(processesIn(home), []);
    return true;
  });
}

/** A process that is not dashboard's but is named like it, and notes any signal that it gets. */
export async function startStranger(home) {
  const script = "trap 'echo >>\"$1/signalled\"' HUP INT QUIT TERM CONT USR1 USR2; " +
    'echo >"$1/stranger"; read -r _';
  const argv = ["sh", "-c", script, `${EXECUTABLE} --internal-role service`, home.path];
  const wiring = { stdin: "piped", stdout: "null", stderr: "null", detached: true } as const;
  const child = spawnProgram({ argv, cwd: "/", env: home.env }, wiring);
  child.ref();
  await eventually("the stranger is ready", () => exists(home.at("stranger")));
  return {
    pid: child.pid,
    async [Symbol.asyncDispose]() {
      await child.stdin.close().catch(() => {});
      const { signal } = await child.status;
      assert.deepEqual([signal, exists(home.at("signalled"))], [null, false], "it was signalled");
    },
  };
}
