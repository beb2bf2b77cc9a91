// Node packages go to `~/node_modules`, where Node finds them from anywhere in the home folder.
// npm itself runs elsewhere: there it would remove every package that this skill does not name.
import { readUserObject } from "../../runtime/config/user-json.ts";
import { isFolder, listFolder } from "../../runtime/files/read.ts";
import { ensureFolder, PARTIAL_PREFIX, remove, writeJson } from "../../runtime/files/store.ts";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import { dirname, join, resolve } from "../../runtime/path.ts";
import { compareText } from "../../runtime/text/words.ts";
import { copyEntry, copyTree } from "../tree.ts";
import { checkPackage, type Planner } from "./step.ts";

const SECTIONS = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

function specsOf(manifest: JsonObject, root: string): string[] {
  const specs = new Map<string, string>();
  for (const section of SECTIONS.map((key) => manifest[key]).filter(isObject)) {
    for (const name of Object.keys(section).sort(compareText)) {
      const range = String(section[name] ?? "")
        .replace(/^file:(.+)/, (_, path) => `file:${resolve(root, path)}`);
      if (!specs.has(name)) specs.set(name, range ? `${name}@${range}` : name);
    }
  }
  return [...specs.values()];
}

function replacePackage(from: string, to: string): void {
  const partial = join(ensureFolder(dirname(to)), `${PARTIAL_PREFIX}package`);
  remove(partial);
  // A link to a `file:` package is relative to the scratch folder, so its target is copied.
  if (isFolder(from)) copyTree(from, partial);
  else copyEntry(from, partial, Deno.lstatSync(from));
  remove(to);
  Deno.renameSync(partial, to);
}

function mergePackages(from: string, to: string): void {
  for (const name of listFolder(from)) {
    const isShared = name.startsWith("@") || name === ".bin";
    if (isShared) mergePackages(join(from, name), join(to, name));
    else if (!name.startsWith(".")) replacePackage(join(from, name), join(to, name));
  }
}

export const npm: Planner = (target, manifest) => {
  const specs = specsOf(readUserObject(join(target.files, manifest)), target.root)
    .map((spec) => checkPackage(spec, target, manifest));
  if (specs.length === 0) return [];
  const cwd = join(target.scratch, "npm");
  // Without a manifest of its own, npm would adopt the nearest project above it.
  writeJson(join(cwd, "package.json"), { private: true });
  const afterwards = () =>
    mergePackages(join(cwd, "node_modules"), join(target.runtime.home, "node_modules"));
  return [{ manifest, command: ["npx", "--yes", "npm", "install", ...specs], cwd, afterwards }];
};
