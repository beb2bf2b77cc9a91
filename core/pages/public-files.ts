// The scripts, styles and other files that pages load.
import { UserError } from "../../runtime/errors.ts";
import { isFile, realPath } from "../../runtime/files/read.ts";
import { inEveryLayer, pageFolders } from "../../runtime/layers/locations.ts";
import { skillPageFolders, skillsAlong } from "../../runtime/layers/skills.ts";
import { isInside, isPlainName, join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";

export type PublicKind = "js" | "css" | "others";

function deepestCopy(folders: string[], kind: PublicKind, segments: string[]): string[] {
  return folders.toReversed().flatMap((folder) => {
    const path = join(folder, "public", kind, ...segments);
    // A link may point at another public file, but never out of its folder.
    const staysInside = () => isInside(join(realPath(folder), "public"), realPath(path));
    return isFile(path) && staysInside() ? [path] : [];
  });
}

/** A skill's file when `name` starts with that skill; else the layers', deepest first. */
export function findPublicFile(runtime: Runtime, kind: PublicKind, name: string): string | null {
  const segments = name.split("/");
  if (!segments.every(isPlainName)) throw new UserError(`"${name}" is not a valid file name.`);
  const ofSkills = skillsAlong(runtime, segments).toReversed()
    .filter((skill) => skill.enabled)
    .flatMap((skill) =>
      deepestCopy(skillPageFolders(skill), kind, segments.slice(skill.names.length))
    );
  return ofSkills[0] ??
    deepestCopy(inEveryLayer(runtime, "dashboard"), kind, segments)[0] ??
    deepestCopy(pageFolders(runtime), kind, segments)[0] ??
    null;
}
