import { UserError } from "../../../runtime/errors.ts";
import { builtInCall } from "../../../runtime/hooks/command-files.ts";
import { dirname } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { isTrusted, type Language, MANIFESTS, projectFile } from "../facts/project.ts";
import { failureOf, probe, type Scan } from "../scan.ts";
import { type Row, row } from "../section.ts";

export interface Ecosystem {
  language: Language;
  /** Read from files, so that no package manager runs. */
  inventory(scan: Scan): Row[] | Promise<Row[]>;
  /** Where what is installed differs from what the project lists. */
  mismatches?(scan: Scan): string[] | Promise<string[]>;
  /** Asks the package manager, which asks the registry that it is set up for. */
  outdated(scan: Scan): Promise<Outdated[]>;
}

export interface Outdated {
  name: string;
  current: string;
  latest: string;
}

export function packageRow(name: string, version: string | undefined, details: Partial<Row> = {}) {
  return row(name, version ?? "any version", { kind: "version", ...details });
}

/** From a pattern with the groups `name` and `version`. */
export function packagesMatching(text: string, pattern: RegExp): Row[] {
  return [...text.matchAll(pattern)].map(({ groups }) => packageRow(groups!.name, groups!.version));
}

/** From a pattern with the groups `name`, `current` and `latest`. */
export function outdatedMatching(text: string, pattern: RegExp): Outdated[] {
  return [...text.matchAll(pattern)].map(({ groups }) => {
    return { name: groups!.name, current: groups!.current, latest: groups!.latest };
  });
}

/** Runs a package manager in the project, whose settings can make it run code or send tokens. */
export async function askManager(scan: Scan, language: Language, command: string, statuses = [0]) {
  const [name, ...args] = command.split(" ");
  const manifest = projectFile(scan, ...MANIFESTS[language])!;
  const program = findProgram(name, scan.env);
  if (!program) throw new UserError(`${name} is not on PATH.`);
  if (!await isTrusted(scan, manifest)) {
    const trust = builtInCall(scan.runtime, "trust");
    throw new UserError(`${name} was not run in this clone. To allow it: ${trust}`);
  }
  const result = await probe(scan, [program, ...args], { cwd: dirname(manifest), deep: true });
  if (!statuses.includes(result.code)) throw new UserError(failureOf(name, result));
  return result;
}
