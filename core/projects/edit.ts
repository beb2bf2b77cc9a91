// Adding, hiding and watching projects. All of it is stored in the home layer, wherever one stands.
import { editJsonFile, type JsonEdit } from "../../runtime/config/edit-json.ts";
import { readUserObject } from "../../runtime/config/user-json.ts";
import { withLock } from "../../runtime/files/locks.ts";
import { writeJson } from "../../runtime/files/store.ts";
import type { JsonObject } from "../../runtime/json.ts";
import { configFolders } from "../../runtime/layers/locations.ts";
import { foldersIn } from "../../runtime/layers/trust.ts";
import { watchFile } from "../../runtime/layers/watched.ts";
import { collapseHome, dirname, join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { configuredFolders } from "./find.ts";

type ListKey = "projects_added" | "projects_hidden";

/** Edits single entries, so that the comments in the list stay. */
function moveToList(runtime: Runtime, folder: string, from: ListKey, to: ListKey): void {
  const entry = collapseHome(folder, runtime.home);
  const indexIn = (config: JsonObject, key: ListKey) => {
    const list = Array.isArray(config[key]) ? config[key].map(String) : [];
    return configuredFolders(runtime, list).indexOf(folder);
  };
  editJsonFile(runtime, join(configFolders(runtime)[0], "config.json"), (config) => {
    const edits: JsonEdit[] = [];
    if (indexIn(config, from) >= 0) edits.push([[from, indexIn(config, from)], undefined]);
    if (!Array.isArray(config[to])) edits.push([[to], [entry]]);
    else if (indexIn(config, to) < 0) edits.push([[to, -1], entry]);
    return edits;
  });
}

/** `folder` is a checkout, or a folder to search for checkouts. */
export function addProject(runtime: Runtime, folder: string): void {
  moveToList(runtime, folder, "projects_hidden", "projects_added");
}

/** Hides every project in `folder`. */
export function hideProject(runtime: Runtime, folder: string): void {
  moveToList(runtime, folder, "projects_added", "projects_hidden");
}

/** Tells whether anything changed. No version is kept: each would name worktrees that are long gone. */
export function setWatched({ home }: Runtime, folder: string, isWatched: boolean): boolean {
  const file = watchFile(home);
  return withLock(dirname(file), () => {
    const record = readUserObject(file);
    if (foldersIn(record).includes(folder) === isWatched) return false;
    const others = foldersIn(record).filter((other) => other !== folder);
    writeJson(file, { ...record, folders: isWatched ? [...others, folder].sort() : others });
    return true;
  });
}
