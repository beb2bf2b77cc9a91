// The prepared files from which bash and zsh draw indicators without starting a process.
//
// Each spec that a shell uses has two files in the home layer's state, named by its hash. ID.plan
// never changes. ID.lines starts with lines of `SECOND TEXT`: a shell shows the first whose second
// has not passed. After an empty line comes the JSON from which the next writer carries on.
import { VERSION } from "../../../runtime/executable/version.ts";
import { withLock } from "../../../runtime/files/locks.ts";
import { listFolder, readOwnTextOrNull, stampOf, statOrNull } from "../../../runtime/files/read.ts";
import { remove, writeFile } from "../../../runtime/files/store.ts";
import { homeLayer } from "../../../runtime/layers/locations.ts";
import { basename, join } from "../../../runtime/path.ts";
import { stateFolderPath, writableStateFolder } from "../../../runtime/state/folders.ts";
import { md5Hex } from "../../../runtime/text/hash.ts";
import { epochSeconds } from "../../../runtime/time.ts";
import type { Layer, Runtime } from "../../../runtime/types.ts";
import { changeTimes, NEVER, paintSegments, type Segment } from "./segments.ts";
import type { IndicatorSpec, Row } from "./spec.ts";

export const SPEC = ".plan";
export const LINES = ".lines";
export const MAX_SPECS = 32;
/** Bounds the file. A shell that runs out of lines asks `ps1`, which writes new ones. */
const MAX_PAINTED_SEGMENTS = 1024;
/** Work on more indicators than this is left to the next prompt, so as not to hold up a writer. */
export const MAX_ROWS_PER_WRITE = 100;

export function preparedFolder(runtime: Runtime): string {
  return join(stateFolderPath(runtime, homeLayer(runtime)), "prompt");
}

/** The folders that change when an indicator appears or goes, even by hand. */
export function recordFolders(runtime: Runtime, layers: Layer[]): string[] {
  return layers.map(({ root }) => join(stateFolderPath(runtime, root), "indicators"));
}

export function namesStamp(runtime: Runtime, spec: IndicatorSpec): string {
  return recordFolders(runtime, spec.data.layers).map(stampOf).join();
}

/** The indicators as they look now, and after each moment at which one more goes stale or overdue. */
function timeline(rows: Segment[]): string[] {
  const now = epochSeconds();
  const ends = new Set([...rows.flatMap(changeTimes), NEVER].filter((end) => end >= now));
  // Writers let the times of so many rows fall behind, so only the present is known.
  const isLarge = rows.length > MAX_ROWS_PER_WRITE;
  return [...ends]
    .sort((a, b) => a - b)
    .slice(0, isLarge ? 1 : Math.ceil(MAX_PAINTED_SEGMENTS / (rows.length + 1)))
    .map((end) => `${end} ${paintSegments(rows, end, "line-editor")}`);
}

function linesText(stamp: string, rows: Segment[]): string {
  return [...timeline(rows), "", stamp, JSON.stringify(rows), ""].join("\n");
}

export function writeLines(file: string, stamp: string, rows: Row[]): void {
  writeFile(file, linesText(stamp, rows), { volatile: true });
}

export function rebuild(runtime: Runtime, spec: IndicatorSpec, file: string): void {
  const stamp = namesStamp(runtime, spec);
  writeLines(file, stamp, spec.rows(runtime));
}

export function specName(json: string): string {
  return md5Hex(VERSION + json);
}

export function removeSpec(base: string): void {
  remove(base + LINES);
  remove(base + SPEC);
}

/** The path of each spec in a folder, without its ending. */
export function specPaths(folder: string): string[] {
  const names = listFolder(folder).filter((name) => name.endsWith(SPEC));
  return names.map((name) => join(folder, basename(name, SPEC)));
}

function removeOldestSpecs(folder: string): void {
  const madeAt = (base: string) => statOrNull(base + SPEC)?.mtime?.getTime() ?? 0;
  const newestFirst = specPaths(folder).sort((a, b) => madeAt(b) - madeAt(a));
  newestFirst.slice(MAX_SPECS).forEach(removeSpec);
}

/**
 * Writes the prepared file for a spec, which writers keep current from now on. Gives its path.
 * `rows` are those that the caller has just read. Another shell has usually prepared the same.
 */
export function preparePrompt(runtime: Runtime, spec: IndicatorSpec, rows: Segment[] = []): string {
  const folder = preparedFolder(runtime);
  const json = JSON.stringify(spec.data);
  const base = join(folder, specName(json));
  const isPrepared = readOwnTextOrNull(base + SPEC) === json &&
    readOwnTextOrNull(base + LINES) === linesText(namesStamp(runtime, spec), rows);
  if (isPrepared) return base + LINES;
  writableStateFolder(runtime);
  withLock(folder, () => {
    writeFile(base + SPEC, json, { volatile: true });
    rebuild(runtime, spec, base + LINES);
    removeOldestSpecs(folder);
  });
  return base + LINES;
}
