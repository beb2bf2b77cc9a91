// The prepared files from which bash and zsh draw indicators without starting a process.
//
// Each spec that a shell uses has two files in the home layer's state, named by its hash. ID.plan
// never changes. ID.lines starts with lines of `SECOND TEXT`: a shell shows the first whose second
// has not passed. After an empty line comes the JSON from which the next writer carries on.
import { Cache } from "../../runtime/cache.ts";
import { explain } from "../../runtime/errors.ts";
import { withLock } from "../../runtime/files/locks.ts";
import {
  exists,
  listFolder,
  readBytesOrNull,
  stampOf,
  statOrNull,
} from "../../runtime/files/read.ts";
import { remove, writeFile } from "../../runtime/files/store.ts";
import { deepestLayer, homeLayer } from "../../runtime/layers/locations.ts";
import { basename, join } from "../../runtime/path.ts";
import { stateFolderPath, writableStateFolder } from "../../runtime/state/folders.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import { epochSeconds } from "../../runtime/time.ts";
import type { Layer, Runtime } from "../../runtime/types.ts";
import { changeTimes, NEVER, paintSegment, paintSegments } from "./segments.ts";
import { IndicatorSpec, type IndicatorSpecData, type Row } from "./spec.ts";

const SPEC = ".plan";
const LINES = ".lines";
const MAX_SPECS = 16;
/** Bounds the file. A shell that runs out of lines asks `ps1`, which writes new ones. */
const MAX_PAINTED_SEGMENTS = 1024;
/** Work on more indicators than this is left to the next prompt, so as not to hold up a writer. */
const MAX_ROWS_PER_WRITE = 100;

export function preparedFolder(runtime: Runtime): string {
  return join(stateFolderPath(runtime, homeLayer(runtime)), "prompt");
}

/** The folders that change when an indicator appears or goes, even by hand. */
export function recordFolders(runtime: Runtime, layers: Layer[]): string[] {
  return layers.map(({ root }) => join(stateFolderPath(runtime, root), "indicators"));
}

function namesStamp(runtime: Runtime, spec: IndicatorSpec): string {
  return recordFolders(runtime, spec.data.layers).map(stampOf).join();
}

/** The indicators as they look now, and after each moment at which one more goes stale or overdue. */
function timeline(rows: Row[]): string[] {
  const now = epochSeconds();
  const ends = new Set([...rows.flatMap(changeTimes), NEVER].filter((end) => end >= now));
  // Writers let the times of so many rows fall behind, so only the present is known.
  const isLarge = rows.length > MAX_ROWS_PER_WRITE;
  return [...ends]
    .sort((a, b) => a - b)
    .slice(0, isLarge ? 1 : Math.ceil(MAX_PAINTED_SEGMENTS / (rows.length + 1)))
    .map((end) => `${end} ${paintSegments(rows, end, "line-editor")}`);
}

function writeLines(file: string, stamp: string, rows: Row[]): void {
  const lines = [...timeline(rows), "", stamp, JSON.stringify(rows), ""];
  writeFile(file, lines.join("\n"), { volatile: true });
}

function rebuild(runtime: Runtime, spec: IndicatorSpec, file: string): void {
  const stamp = namesStamp(runtime, spec);
  writeLines(file, stamp, spec.rows(runtime));
}

/** Whether the line that was drawn from `old` is right for `row` too, for as long as it lasts. */
function looksTheSame(old: Row, row: Row): boolean {
  const now = epochSeconds();
  const [oldTimes, times] = [changeTimes(old), changeTimes(row)];
  return oldTimes.every((time, index) => now <= time && time <= times[index]) &&
    paintSegment(old, now, "terminal") === paintSegment(row, now, "terminal");
}

/** Changes one row where it stands. False when that is not enough, or would cost too much. */
function patch(
  runtime: Runtime,
  spec: IndicatorSpec,
  file: string,
  text: string,
  name: string,
): boolean {
  const [stamp, json] = text.split("\n").slice(-3);
  if (stamp !== namesStamp(runtime, spec)) return false;
  const row = spec.row(runtime, name);
  if (!row) return !json.includes(`{"name":${JSON.stringify(name)},`);
  if (json.includes(JSON.stringify(row))) return true;
  const rows: Row[] = JSON.parse(json);
  const index = rows.findIndex((old) => old.name === name && old.priority === row.priority);
  if (index < 0) return false;
  // A row holds its times, so it changes with every run of its collector.
  if (rows.length > MAX_ROWS_PER_WRITE) return looksTheSame(rows[index], row);
  writeLines(file, stamp, rows.with(index, row));
  return true;
}

function update(runtime: Runtime, spec: IndicatorSpec, file: string, names: string[]): void {
  const bytes = readBytesOrNull(file);
  if (!bytes) return;
  const text = new TextDecoder().decode(bytes);
  if (names.length === 1 && patch(runtime, spec, file, text, names[0])) return;
  if (spec.data.owners.length > MAX_ROWS_PER_WRITE) remove(file);
  else rebuild(runtime, spec, file);
}

const knownSpecs = new Cache<IndicatorSpec | undefined>({ maxEntries: 2 * MAX_SPECS });

/** A spec is named by its hash. A damaged one goes with its lines, and `ps1` makes both anew. */
function readSpec(base: string): IndicatorSpec | undefined {
  const json = new TextDecoder().decode(readBytesOrNull(base + SPEC) ?? undefined);
  if (md5Hex(json) === basename(base)) {
    return new IndicatorSpec(JSON.parse(json) as IndicatorSpecData);
  }
  removeSpec(base);
}

function removeSpec(base: string): void {
  remove(base + LINES);
  remove(base + SPEC);
}

/** The path of each spec in a folder, without its ending. */
function specPaths(folder: string): string[] {
  const names = listFolder(folder).filter((name) => name.endsWith(SPEC));
  return names.map((name) => join(folder, basename(name, SPEC)));
}

/** The specs in a folder, by their path. A long-lived writer reads each once. */
function specsIn(folder: string): Map<string, IndicatorSpec> {
  const specs = new Map<string, IndicatorSpec>();
  for (const base of specPaths(folder)) {
    const spec = knownSpecs.remember(base, () => readSpec(base));
    if (spec) specs.set(base, spec);
  }
  return specs;
}

/** For the writer of indicator state, once it has stored or dropped `names` in its own layer. */
export function updatePreparedPrompts(runtime: Runtime, names: string[]): void {
  const folder = preparedFolder(runtime);
  if (!exists(folder)) return;
  withLock(folder, () => {
    for (const [base, spec] of specsIn(folder)) {
      if (!spec.data.layers.some(({ root }) => root === deepestLayer(runtime))) continue;
      try {
        update(runtime, spec, base + LINES, names);
      } catch (error) {
        // With no file the shell asks `ps1`, which is slower but right.
        remove(base + LINES);
        if (!explain(error) && !(error instanceof SyntaxError)) throw error;
      }
    }
  });
}

function removeOldestSpecs(folder: string): void {
  const madeAt = (base: string) => statOrNull(base + SPEC)?.mtime?.getTime() ?? 0;
  const newestFirst = specPaths(folder).sort((a, b) => madeAt(b) - madeAt(a));
  newestFirst.slice(MAX_SPECS).forEach(removeSpec);
}

/** Writes the prepared file for a spec, which writers keep current from now on. Gives its path. */
export function preparePrompt(runtime: Runtime, spec: IndicatorSpec): string {
  writableStateFolder(runtime);
  const folder = preparedFolder(runtime);
  const json = JSON.stringify(spec.data);
  const base = join(folder, md5Hex(json));
  withLock(folder, () => {
    writeFile(base + SPEC, json, { volatile: true });
    rebuild(runtime, spec, base + LINES);
    removeOldestSpecs(folder);
  });
  return base + LINES;
}
