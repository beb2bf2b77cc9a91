// What `ps1 --prepare` tells a shell: the parts of the prompt that seldom change, and how to see
// with builtins that they still hold. cli/shell/facts.bash reads it.
import { listFolder, statOrNull } from "../../runtime/files/read.ts";
import { ensureFolder, remove, writeFile } from "../../runtime/files/store.ts";
import { isAbsolute, join } from "../../runtime/path.ts";
import { findProgram, searchPath } from "../../runtime/programs/find.ts";
import { writableStateFolder } from "../../runtime/state/folders.ts";
import { printable } from "../../runtime/text/printable.ts";
import type { Runtime } from "../../runtime/types.ts";
import { promptInputs } from "./inputs.ts";
import { preparedFolder, preparePrompt, recordFolders } from "./prepared.ts";
import type { IndicatorSpec } from "./spec.ts";
import type { Ticket } from "./ticket.ts";

/** A kind, and the text or path that it is about. */
type Fact = [kind: string, value: string];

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

/** Two marks enclose the file's time, so that an older copy put back is noticed too. */
function factsOfPath(runtime: Runtime, path: string): Fact[] | null {
  const info = statOrNull(path);
  if (!info) return [["absent", path]];
  // What changed after we started may have changed after we read it.
  if (!info.mtime || Number(info.ctime) > performance.timeOrigin - CLOCK_LAG_MS) return null;
  const time = info.mtime.getTime();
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

function indicatorFacts(runtime: Runtime, spec: IndicatorSpec): Fact[] {
  const folders = recordFolders(runtime, spec.data.layers).map(ensureFolder);
  return [
    ["prepared", preparePrompt(runtime, spec)],
    ...folders.map((folder): Fact => ["records", folder]),
    ...programFacts("docker", runtime.env),
  ];
}

/** Lines of `KIND VALUE`, or nothing when only `ps1` can be sure. No plan means no indicators. */
export function shellFacts(runtime: Runtime, ticket: Ticket, spec?: IndicatorSpec): string {
  const inputs = promptInputs(runtime);
  if (!inputs) return "";
  writableStateFolder(runtime);
  if (listFolder(marksFolder(runtime)).length > MAX_MARKS) remove(marksFolder(runtime));
  const watched = inputs.map((path) => factsOfPath(runtime, path));
  if (watched.includes(null)) return "";
  const facts: Fact[] = [
    ["home", runtime.home],
    ["ticket", printable(ticket.ref)],
    ...watched.flatMap((some) => some ?? []),
    ...spec ? indicatorFacts(runtime, spec) : [],
  ];
  if (ticket.asked) facts.push(["tmux", ticket.asked.tmux], ["answer", ticket.asked.answer]);
  if (facts.some(([, value]) => printable(value) !== value)) return "";
  return facts.map((fact) => fact.join(" ")).join("\n");
}
