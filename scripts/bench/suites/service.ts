// The service's start, its idle cost, and many collectors. The last two need Linux's /proc.
import { readHistory } from "../../../core/collectors/store.ts";
import { listFolder } from "../../../runtime/files/read.ts";
import { sleep } from "../../../runtime/time.ts";
import { freePort, Home } from "../../../tests/support/home.ts";
import { processesIn } from "../../../tests/support/processes.ts";
import { eventually } from "../../../tests/support/wait.ts";
import { atMost, type Figure, ratioFigure } from "../figures.ts";
import { emptyScript, median, pssMegabytes, timeCommands } from "../timing.ts";

const STARTS = 11;
const SETTLE_MS = 20_000;
const IDLE_MS = 20_000;
const FLEET_MS = 45_000;
const FLEET_INTERVAL_MS = 10_000;
const MS_PER_CLOCK_TICK = 10;

function collectors(prefix: string, count: number, keys: object) {
  return Array.from({ length: count }, (_, index) => ({ name: `${prefix}${index}`, ...keys }));
}

function shown(count: number, interval: number) {
  return collectors("quick", count, { command: "echo 1", interval, indicator: { icon: "Q" } });
}

async function serve(home: Home): Promise<{ pid: number; port: number }> {
  return await home.json(["serve", "--host", "127.0.0.1", "--port", `${freePort()}`]);
}

async function statusAt(port: number): Promise<{ array: { status: string }[] }> {
  return await (await fetch(`http://127.0.0.1:${port}/system/status`)).json();
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function childCount(pid: number): number {
  const childrenOf = (thread: string) => {
    try {
      return Deno.readTextFileSync(`/proc/${pid}/task/${thread}/children`).match(/\d+/g) ?? [];
    } catch {
      return [];
    }
  };
  return listFolder(`/proc/${pid}/task`).flatMap(childrenOf).length;
}

function cpuMs(pid: number): number {
  const fields = Deno.readTextFileSync(`/proc/${pid}/stat`).split(") ").at(-1)!.split(" ");
  return (Number(fields[11]) + Number(fields[12])) * MS_PER_CLOCK_TICK;
}

async function startFigure(executable?: string): Promise<Figure> {
  await using home = new Home(executable);
  home.writeConfig({ collectors: shown(20, 60) });
  const [starts, empties]: number[][] = [[], []];
  for (let round = 0; round < STARTS; round++) {
    const began = performance.now();
    const { port } = await serve(home);
    await eventually("it answers", () => statusAt(port));
    starts.push(performance.now() - began);
    await home.output(["stop"]);
    empties.push(...timeCommands(home, [emptyScript(home)], { rounds: 3, warmUps: 1 }));
  }
  const baseline = { name: "an empty Deno script", milliseconds: median(empties) };
  return ratioFigure("serve until it answers, 20 collectors", median(starts), baseline, 10);
}

async function idleFigures(executable?: string): Promise<Figure[]> {
  await using home = new Home(executable);
  home.writeConfig({ collectors: shown(100, 3600) });
  const { port } = await serve(home);
  await eventually("all have run", async () => {
    const { array } = await statusAt(port);
    return array.filter(({ status }) => status === "&#x2705;").length >= 100;
  });
  await sleep(SETTLE_MS);
  const pids = processesIn(home).map(({ pid }) => pid);
  const before = sum(pids.map(cpuMs));
  await sleep(IDLE_MS);
  const busyMs = sum(pids.map(cpuMs)) - before;
  const work = "Idle with 100 collectors";
  return [
    atMost(`${work}: processes`, pids.length, 1, "in all"),
    atMost(`${work}: memory`, sum(pids.map(pssMegabytes)), 90, "MB PSS"),
    atMost(`${work}: processor`, 100 * busyMs / IDLE_MS, 1, "% of a core", 2),
  ];
}

/** A gap nearer to two intervals than to one is a missed tick. */
function missedTicks(times: number[]): number {
  const gaps = times.slice(1).map((time, index) => time - times[index]);
  return sum(gaps.map((gap) => Math.max(0, Math.round(gap / FLEET_INTERVAL_MS) - 1)));
}

async function scaleFigures(): Promise<Figure[]> {
  await using home = new Home();
  const quick = shown(1000, FLEET_INTERVAL_MS / 1000);
  const hung = collectors("hung", 50, { command: "exec sleep 600", interval: 10, timeout: 600 });
  home.writeConfig({ collectors: [...hung, ...quick] });
  const { pid } = await serve(home);
  const began = Date.now();
  let peak = 0;
  while (Date.now() - began < FLEET_MS) {
    peak = Math.max(peak, childCount(pid));
    await sleep(100);
  }
  const [ended, load, memory] = [Date.now(), cpuMs(pid), pssMegabytes(pid)];
  await home.output(["stop"]);
  const runtime = await home.runtime();
  const runs = quick.map(({ name }) => readHistory(runtime, name).map(({ at }) => at));
  const missed = sum(runs.map((times) => missedTicks([began, ...times, ended])));
  const work = "1,000 collectors at 10 s, 50 more hung";
  const cost = `${(100 * load / FLEET_MS).toFixed(0)} % of a core, ${memory.toFixed(0)} MB PSS`;
  return [
    atMost(`${work}: ${runs.flat().length} runs`, missed, 0, "missed ticks"),
    { work: `${work}: load`, result: `${peak} children at most, ${cost}` },
  ];
}

export async function onPeer(executable: string): Promise<Figure[]> {
  return [await startFigure(executable), ...await idleFigures(executable)];
}

export default async function serviceSuite(): Promise<Figure[]> {
  const figures = [await startFigure()];
  if (Deno.build.os === "linux") figures.push(...await idleFigures(), ...await scaleFigures());
  return figures;
}
