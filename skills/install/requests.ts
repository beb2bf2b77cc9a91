// The ways of saying what to install, each turned into a list of sources and their destinations.
import { UserError } from "../../runtime/errors.ts";
import { isFile } from "../../runtime/files/read.ts";
import { deepestLayer } from "../../runtime/layers/locations.ts";
import { listSkills, type Skill } from "../../runtime/layers/skills.ts";
import { basename, dirname, join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { askGit } from "../git.ts";
import { parseSource, readList, type Source } from "../source.ts";
import { installedSkill } from "../manage.ts";
import { readRecord } from "../record.ts";
import { homeDdfile, homeHolder, registeredSource } from "../register.ts";

export interface InstallRequest {
  source: Source;
  /** The `skills` folder that it goes into. */
  holder: string;
  /** The name of the file that lists it. */
  manifest?: string;
}

export function typedRequests(runtime: Runtime, sources: string[]): InstallRequest[] {
  const holder = join(deepestLayer(runtime), "skills");
  return sources.map((text) => ({ source: parseSource(text, runtime), holder }));
}

function listedIn(runtime: Runtime, file: string, holder: string): InstallRequest[] {
  const manifest = basename(file);
  return readList(file).map((line) => ({ source: parseSource(line, runtime), holder, manifest }));
}

export function homeRequests(runtime: Runtime): InstallRequest[] {
  const requests = listedIn(runtime, homeDdfile(runtime), homeHolder(runtime));
  if (requests.length > 0) return requests;
  throw new UserError(
    `There is nothing to reinstall: ${homeDdfile(runtime)} lists no skill.`,
    "Name one: dashboard skills install SOURCE",
  );
}

export function projectRequests(runtime: Runtime): InstallRequest[] {
  const shared = join(runtime.cwd, "ddfile");
  const local = join(runtime.cwd, "ddfile.local");
  if (!isFile(shared) && !isFile(local)) {
    throw new UserError(
      `There is no ddfile or ddfile.local in ${runtime.cwd}.`,
      "Write one, with the source of a skill on each line.",
    );
  }
  return [
    ...listedIn(runtime, shared, homeHolder(runtime)),
    ...listedIn(runtime, local, join(runtime.cwd, "skills")),
  ];
}

async function updateRequest(runtime: Runtime, skill: Skill): Promise<InstallRequest | null> {
  const [name] = skill.names;
  const root = skill.roots.at(-1)!;
  const text = readRecord(root)?.source ?? registeredSource(runtime, name) ??
    await askGit(root, ["config", "--get", "remote.origin.url"], runtime.env);
  return text ? { source: { ...parseSource(text, runtime), name }, holder: dirname(root) } : null;
}

/** Reinstalls each skill from its source. No names means every skill whose source is known. */
export async function updateRequests(runtime: Runtime, names: string[]): Promise<InstallRequest[]> {
  const named = names.map((name) => installedSkill(runtime, name));
  const requests: InstallRequest[] = [];
  for (const skill of names.length > 0 ? named : listSkills(runtime)) {
    const request = await updateRequest(runtime, skill);
    if (request) requests.push(request);
    else if (names.length > 0) {
      throw new UserError(
        `Cannot update ${skill.names[0]}: there is no record of its source.`,
        "Install it from its source: dashboard skills install SOURCE",
      );
    }
  }
  return requests;
}
