// What `ps1 --prepare` tells a shell: the parts of the prompt that seldom change, and how to see
// with builtins that they still hold. cli/shell/facts.bash and facts.fish read it.
import { listFolder, statOrNull } from "../../runtime/files/read.ts";
import { ensureFolder, remove, writeFile } from "../../runtime/files/store.ts";
import { watchedFolders } from "../../runtime/layers/watched.ts";
import { isAbsolute, join } from "../../runtime/path.ts";
import { findProgram, searchPath } from "../../runtime/programs/find.ts";
import { writableStateFolder } from "../../runtime/state/folders.ts";
import { printable } from "../../runtime/text/printable.ts";
import type { Runtime } from "../../runtime/types.ts";
import { envFilesUsePath, promptInputs } from "./inputs.ts";
import { preparedFolder, preparePrompt, recordFolders } from "../indicators/prepared/files.ts";
import type { Segment } from "../indicators/prepared/segments.ts";
import type { IndicatorSpec } from "../indicators/prepared/spec.ts";
import type { Ticket } from "./ticket.ts";

/** A kind, and the text or path that it is about. */
export type Fact = [kind: string, value: string];

export interface FactsRequest {
  shell: string;
  ticket: Ticket;
  /** Absent when no indicators are shown. */
  spec?: IndicatorSpec;
  /** What the spec shows now. */
  segments?: Segment[];
  /** The epoch second at which the spec no longer holds. */
  until?: number;
  more?: Fact[];
}

const MAX_MARKS = 1000;
/** File times come from a clock that can lag by one tick of the kernel. */
const CLOCK_LAG_MS = 10;

function marksFolder(runtime: Runtime): string {
  return join(preparedFolder(runtime), "marks");
}

/** An empty file with the given time, since a shell can only compare one file's with another's. */
function timeMark(runtime: Runtime, milliseconds: number): string {
  const file = join(marksFolder(runtime), String(milliseconds));
  if (statOrNull(file)?.mtime?.getTime() !== milliseconds) {
    writeFile(file, "", { volatile: true });
    Deno.utimeSync(file, new Date(milliseconds), new Date(milliseconds));
  }
  return file;
}

/** fish reads a file's time in whole seconds, so it would miss a second change within one. */
function factsInSeconds(path: string, milliseconds: number): Fact[] | null {
  const second = Math.floor(milliseconds / 1000);
  if (second === Math.floor((performance.timeOrigin - CLOCK_LAG_MS) / 1000)) return null;
  return [["unchanged", path], ["modified", String(second)]];
}

/** Then it may have changed after we read it. Deno gives `ctime` in whole seconds only. */
function hasChangedSinceStart({ ctime, mtime }: Deno.FileInfo): boolean {
  const start = performance.timeOrigin - CLOCK_LAG_MS;
  return Number(ctime) > start || (Number(mtime) > start && Number(mtime) <= Date.now());
}

/** Two marks enclose the file's time, so that an older copy put back is noticed too. */
function factsOfPath(runtime: Runtime, path: string, shell: string): Fact[] | null {
  const info = statOrNull(path);
  if (!info) return [["absent", path]];
  if (!info.mtime || hasChangedSinceStart(info)) return null;
  const time = info.mtime.getTime();
  if (shell === "fish") return factsInSeconds(path, time);
  return [
    ["unchanged", path],
    ["after", timeMark(runtime, time - 1)],
    ["before", timeMark(runtime, time + 1)],
  ];
}

function programFacts(name: string, env: Runtime["env"]): Fact[] {
  const found = findProgram(name, env);
  if (found) return [["program", found]];
  const folders = new Set(searchPath(env).filter(isAbsolute));
  return [...folders].map((folder) => ["no-program", join(folder, name)]);
}

function indicatorFacts(runtime: Runtime, spec: IndicatorSpec, segments?: Segment[]): Fact[] {
  const folders = recordFolders(runtime, spec.data.layers).map(ensureFolder);
  return [
    ["prepared", preparePrompt(runtime, spec, segments)],
    ...folders.map((folder): Fact => ["records", folder]),
  ];
}

/** Where it can, the shell looks for docker itself, so that a new PATH costs no process. */
function searchPathFacts(runtime: Runtime, { ticket, spec }: FactsRequest): Fact[] {
  const lacksTmux = runtime.env.TMUX && !ticket.ref && !ticket.asked;
  if (lacksTmux || envFilesUsePath(runtime)) {
    const ofDocker = spec ? programFacts("docker", runtime.env) : [];
    return [["path", runtime.callerEnv.PATH ?? ""], ...ofDocker];
  }
  return spec ? [["docker", findProgram("docker", runtime.env) ? "found" : "missing"]] : [];
}

/** Lines of `KIND VALUE`, or nothing when only `ps1` can be sure. */
export function shellFacts(runtime: Runtime, request: FactsRequest): string {
  const { shell, ticket, spec, segments, more = [] } = request;
  const inputs = promptInputs(runtime);
  const projects = spec ? watchedFolders(runtime.home) : [];
  if (!inputs) return "";
  writableStateFolder(runtime);
  if (listFolder(marksFolder(runtime)).length > MAX_MARKS) remove(marksFolder(runtime));
  const watched = inputs.map((path) => factsOfPath(runtime, path, shell));
  if (watched.includes(null)) return "";
  const facts: Fact[] = [
    ["home", runtime.home],
    ["ticket", printable(ticket.ref)],
    ...watched.flatMap((some) => some ?? []),
    ...spec ? indicatorFacts(runtime, spec, segments) : [],
    ...searchPathFacts(runtime, request),
    ...projects.map((folder): Fact => ["watched", folder]),
    ...request.until ? [["until", `${request.until}`] satisfies Fact] : [],
    ...more,
  ];
  if (ticket.asked) facts.push(["tmux", ticket.asked.tmux], ["answer", ticket.asked.answer]);
  if (facts.some(([, value]) => printable(value) !== value)) return "";
  return facts.map((fact) => fact.join(" ")).join("\n");
}
