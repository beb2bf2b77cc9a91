// Requests a second under `wrk`, as a share of what a bare Hono route serves.
import { join } from "../../runtime/path.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import { freePort, ROOT } from "../../tests/support/home.ts";
import { eventually } from "../../tests/support/wait.ts";
import type { Figure } from "./figures.ts";
import { median } from "./timing.ts";

export interface Load {
  work: string;
  url: string;
  /** What the answer must hold, so that an error page is never timed. */
  expected: string;
}

const ROUNDS = 3;
const WRK = ["wrk", "--threads=1", "--connections=16", "--duration=3s", "--timeout=10s"];
const PLACE = { cwd: ROOT, env: Deno.env.toObject() };

function awaitAnswer({ url, expected }: Pick<Load, "url" | "expected">): Promise<boolean> {
  return eventually(`${url} answers`, async () => {
    return (await (await fetch(url)).text()).includes(expected);
  });
}

async function rateOf(load: Pick<Load, "url" | "expected">): Promise<number> {
  await awaitAnswer(load);
  const { stdout, stderr } = await runProgram({ ...PLACE, argv: [...WRK, load.url] });
  const rate = /^Requests\/sec:\s*([\d.]+)/m.exec(stdout)?.[1];
  if (!rate || /Non-2xx|Socket errors/.test(stdout)) throw new Error(`wrk:\n${stdout}${stderr}`);
  return Number(rate);
}

function figureOf({ work }: Load, rate: number, bareRate: number): Figure {
  const share = `1/${(bareRate / rate).toFixed(1)}`;
  return {
    work,
    result: `${Math.round(rate)}/s = ${share} of a bare Hono route (${Math.round(bareRate)}/s)`,
  };
}

/** The loads take turns with the bare route, so that a busy spell slows all alike. */
export async function throughputFigures(loads: Load[]): Promise<Figure[]> {
  const port = freePort();
  const ending = new AbortController();
  const argv = [Deno.execPath(), "run", "-A", join(ROOT, "scripts/bench/bare-hono.ts"), `${port}`];
  const bare = runProgram({ ...PLACE, argv, signal: ending.signal });
  try {
    const all = [{ url: `http://127.0.0.1:${port}/`, expected: "ok" }, ...loads];
    const samples = all.map((): number[] => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, load] of all.entries()) samples[index].push(await rateOf(load));
    }
    const [bareRate, ...rates] = samples.map(median);
    return loads.map((load, index) => figureOf(load, rates[index], bareRate));
  } finally {
    ending.abort();
    await bare;
  }
}
