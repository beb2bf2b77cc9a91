// The fragments shown above every page.
import { listFolder } from "../../runtime/files/read.ts";
import { listFiles } from "../../runtime/files/walk.ts";
import { pageFolders } from "../../runtime/layers/locations.ts";
import { enabledSkillTree, type Skill, skillPageFolders } from "../../runtime/layers/skills.ts";
import { join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { pageInFile } from "./find.ts";
import { readPageFile } from "./page-files.ts";
import type { Page } from "./page.ts";

function isTemplate(name: string): boolean {
  return name.endsWith(".tt");
}

function filesBelow(folder: string): string[] {
  return listFiles(folder, { wanted: (_, { name }) => !name.startsWith("."), onError() {} });
}

function fragmentsIn(folders: string[], skill: Skill | null): Page[] {
  const list = skill ? filesBelow : (nav: string) => listFolder(nav).filter(isTemplate);
  const names = new Set(folders.flatMap((folder) => list(join(folder, "nav"))));
  return [...names].flatMap((name) => {
    const file = readPageFile(folders, `nav/${name}`, skill);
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
