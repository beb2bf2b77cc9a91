import { COLLECTION_FILES, readWorkspaceFile } from "../../core/http/files.ts";
import { importFile } from "../../core/http/import.ts";
import { readDraft } from "../../core/http/postman/request.ts";
import { nodesOf } from "../../core/http/postman/tree.ts";
import { maskTemplate } from "../../core/http/secrets.ts";
import {
  exportCollection,
  listCollections,
  loadCollection,
  readCollectionFile,
  type Stored,
} from "../../core/http/store.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFile } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { counted } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printable, printLine, warn, write } from "../frame/output.ts";
import { type Format, report } from "../frame/report.ts";

/** By its name, as a file, or by its title. */
export function findCollection(runtime: Runtime, typed: string): Stored {
  if (COLLECTION_FILES.find(runtime, typed)) return loadCollection(runtime, typed);
  const path = userPath(runtime, typed);
  if (isFile(path)) return readCollectionFile(path);
  const titled = listCollections(runtime).find(({ title }) => title === typed);
  return loadCollection(runtime, titled?.name ?? typed);
}

export function entryIds(runtime: Runtime, typed: string): string[] {
  return findCollection(runtime, typed).outline.entries.map(({ id }) => id);
}

export function printCollections(runtime: Runtime, format: Format | undefined): void {
  const all = listCollections(runtime);
  report(all, format, () => ({
    head: ["Collection", "Requests"],
    rows: all.map(({ name, requests, problem }) => [name, problem ?? requests]),
    empty: "No collections yet. Add one with: dashboard http import FILE",
  }));
}

export function printRequests(runtime: Runtime, typed: string, format: Format | undefined): void {
  const requests = nodesOf(findCollection(runtime, typed).collection)
    .filter(({ entry }) => entry.method)
    .map(({ entry, item }) => ({
      request: entry.id,
      method: entry.method,
      url: maskTemplate(readDraft(item).url),
    }));
  report(requests, format, () => ({
    head: ["Request", "Method", "URL"],
    rows: requests.map(({ request, method, url }) => [request, method, url]),
    empty: "It holds no requests.",
  }));
}

export function readUserFile(runtime: Runtime, file: string): { path: string; bytes: Uint8Array } {
  const path = userPath(runtime, file);
  if (!isFile(path)) throw new UserError(`There is no file ${path}.`, "Check the path.");
  return { path, bytes: readWorkspaceFile(path) };
}

export async function storeFile(runtime: Runtime, file: string): Promise<void> {
  const { path, bytes } = readUserFile(runtime, file);
  const imported = await importFile(runtime, bytes, path);
  if ("environment" in imported) {
    const { name, variables } = imported.environment;
    const content = counted(variables.length, "variable");
    return printLine(`Imported the environment "${name}" with ${content}.`);
  }
  const { name, entries, notRun } = imported;
  const count = entries.filter(({ method }) => method).length;
  printLine(`Imported "${name}" with ${counted(count, "request")}.`);
  for (const { where, what } of notRun) {
    warn(printable(`Not supported: ${what} of ${where}`));
  }
}

export function printExport(runtime: Runtime, typed: string): void {
  write(exportCollection(findCollection(runtime, typed)));
}
