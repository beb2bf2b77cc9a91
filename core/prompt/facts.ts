// What `ps1 --prepare` stores for shells: the parts of the prompt that seldom change, and how to see
// with builtins that they still hold. cli/shell/facts.bash and facts.fish check them.
import { entryPoint } from "../../runtime/executable/self.ts";
import { listFolder, statOrNull } from "../../runtime/files/read.ts";
import { ensureFolder, remove, writeFile } from "../../runtime/files/store.ts";
import { watchedFolders } from "../../runtime/layers/watched.ts";
import { isAbsolute, join } from "../../runtime/path.ts";
import { findProgram, searchPath } from "../../runtime/programs/find.ts";
import { writableStateFolder } from "../../runtime/state/folders.ts";
import { printable } from "../../runtime/text/printable.ts";
import type { Runtime } from "../../runtime/types.ts";
import { engineFiles } from "../indicators/docker.ts";
import { preparedFolder, preparePrompt, recordFolders } from "../indicators/prepared/files.ts";
import { NEVER } from "../indicators/prepared/segments.ts";
import type { PromptIndicators } from "./indicators.ts";
import { envFilesUsePath, promptInputs } from "./inputs.ts";
import type { Ticket } from "./ticket.ts";

export interface FactsRequest extends PromptIndicators {
  shell: string;
  /** What the shell has seen of its variables and folders. All with this key share the facts. */
  key: string;
  ticket: Ticket;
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
    writeFile(file, "", { volatile: true, modifiedAt: new Date(milliseconds) });
  }
  return file;
}

/** Then it may have changed after we read it. Deno gives `ctime` in whole seconds only. */
function hasChangedSinceStart({ ctime, mtime }: Deno.FileInfo): boolean {
  const start = performance.timeOrigin - CLOCK_LAG_MS;
  return Number(ctime) > start || (Number(mtime) > start && Number(mtime) <= Date.now());
}

/**
 * How a shell sees that a file is as it was; null if it could not be sure. Two marks enclose the
 * file's time, so that an older copy put back is noticed too. fish reads the time itself, but in
 * whole seconds, so it would miss a second change within one.
 */
export function timeProof(runtime: Runtime, path: string, shell: string): string[] | null {
  const info = statOrNull(path);
  if (!info?.mtime || hasChangedSinceStart(info)) return null;
  const time = info.mtime.getTime();
  if (shell !== "fish") return [timeMark(runtime, time - 1), timeMark(runtime, time + 1)];
  const second = Math.floor(time / 1000);
  const isNow = second === Math.floor((performance.timeOrigin - CLOCK_LAG_MS) / 1000);
  return isNow ? null : [String(second)];
}

/** Where it can, the shell looks for docker itself, so that a new PATH costs no process. */
function searchPathFacts(runtime: Runtime, { ticket, spec }: FactsRequest) {
  const none = { path: "", docker: "", programs: [], no_programs: [] };
  const docker = spec && findProgram("docker", runtime.env);
  const lacksTmux = runtime.env.TMUX && !ticket.ref && !ticket.asked;
  if (!lacksTmux && !envFilesUsePath(runtime)) {
    return { ...none, docker: spec ? docker ? "found" : "missing" : "" };
  }
  const folders = spec && !docker ? searchPath(runtime.env).filter(isAbsolute) : [];
  return {
    ...none,
    path: runtime.callerEnv.PATH ?? "",
    programs: docker ? [docker] : [],
    no_programs: [...new Set(folders)].map((folder) => join(folder, "docker")),
  };
}

/** Named as the shell's variables are. Null when only `ps1` can be sure. */
export function shellFacts(runtime: Runtime, request: FactsRequest) {
  const { shell, key, ticket, spec, segments, until } = request;
  const inputs = promptInputs(runtime, key);
  if (!inputs) return null;
  inputs.push(entryPoint(), ...until ? engineFiles(runtime) : []);
  writableStateFolder(runtime);
  if (listFolder(marksFolder(runtime)).length > MAX_MARKS) remove(marksFolder(runtime));
  const unchanged = inputs.filter(statOrNull);
  const proofs = unchanged.map((path) => timeProof(runtime, path, shell));
  if (proofs.includes(null)) return null;
  const records = spec ? recordFolders(runtime, spec.data.layers).map(ensureFolder) : [];
  return {
    home: runtime.home,
    ticket: printable(ticket.ref),
    absent: inputs.filter((path) => !unchanged.includes(path)),
    unchanged,
    proofs: proofs.flatMap((proof) => proof ?? []),
    records,
    prepared: spec ? preparePrompt(runtime, spec, segments) : "",
    until: until ?? NEVER,
    watched: spec ? watchedFolders(runtime.home) : [],
    project: (spec && runtime.watchedProject) || "",
    tmux: ticket.asked?.tmux ?? "",
    tmux_answer: ticket.asked?.answer ?? "",
    ...searchPathFacts(runtime, request),
  };
}
