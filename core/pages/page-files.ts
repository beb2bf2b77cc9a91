// The files in `dashboards` folders, whether those are layers' or a skill's.
import { isFile, listFolder, realPath } from "../../runtime/files/read.ts";
import { pageFolders } from "../../runtime/layers/locations.ts";
import { type Skill, skillPageFolders, skillsAlong } from "../../runtime/layers/skills.ts";
import { join } from "../../runtime/path.ts";
import { readText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { repairIcons } from "./bookmark.ts";

export interface PageFile {
  path: string;
  text: string;
  skill: Skill | null;
}

/** Whether the way from `folder` to `name` passes a symbolic link, which could lead anywhere. */
export function passesLink(folder: string, name: string): boolean {
  return realPath(join(folder, name)) !== join(realPath(folder), name);
}

/** The deepest folder's copy of a file. */
export function readPageFile(folders: string[], name: string, skill: Skill | null = null) {
  const folder = folders.findLast((each) => isFile(join(each, name)) && !passesLink(each, name));
  if (!folder) return null;
  const path = join(folder, name);
  const text = readText(path);
  return text === null ? null : { path, text: repairIcons(text), skill } satisfies PageFile;
}

export function savedPageFile(runtime: Runtime, id: string): PageFile | null {
  return readPageFile(pageFolders(runtime), id);
}

/** `SKILL` is that skill's `index`, and `SKILL/PAGE` its `PAGE`. Nested skills extend `SKILL`. */
export function skillPageFile(runtime: Runtime, id: string): PageFile | null {
  const segments = id.split("/");
  for (const skill of skillsAlong(runtime, segments).toReversed()) {
    const name = segments.slice(skill.names.length).join("/") || "index";
    const file = skill.enabled ? readPageFile(skillPageFolders(skill), name, skill) : null;
    if (file) return file;
  }
  return null;
}

/** The files directly in any of the folders, sorted. */
export function topLevelFiles(folders: string[]): string[] {
  const names = folders.flatMap((folder) =>
    listFolder(folder).filter((name) => !name.startsWith(".") && isFile(join(folder, name)))
  );
  return [...new Set(names)].sort();
}
