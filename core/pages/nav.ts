// The fragments shown above every page.
import { listFolder } from "../../runtime/files/read.ts";
import { pageFolders } from "../../runtime/layers/locations.ts";
import { enabledSkillTree, type Skill, skillPageFolders } from "../../runtime/layers/skills.ts";
import { join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { pageInFile } from "./find.ts";
import { readPageFile } from "./page-files.ts";
import type { Page } from "./page.ts";

function fragmentsIn(folders: string[], skill: Skill | null): Page[] {
  const names = new Set(folders.flatMap((folder) => listFolder(join(folder, "nav"))));
  return [...names].flatMap((name) => {
    const counts = skill ? !name.startsWith(".") : name.endsWith(".tt");
    const file = counts ? readPageFile(folders, `nav/${name}`, skill) : null;
    return (file && pageInFile(file, [...skill?.names ?? [], "nav", name].join("/"))) ?? [];
  });
}

/** The home layer's by name, then each deeper layer's new names, then the skills'. */
export function navFragments(runtime: Runtime): Page[] {
  return [
    ...fragmentsIn(pageFolders(runtime), null),
    ...enabledSkillTree(runtime).flatMap((skill) => fragmentsIn(skillPageFolders(skill), skill)),
  ];
}

export function isNavFragment({ id, skill }: Page): boolean {
  return id.split("/")[skill?.names.length ?? 0] === "nav";
}
