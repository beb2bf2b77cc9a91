// The folders and requests of a collection.
import type { JsonObject } from "../../../runtime/json.ts";
import type { Entry, Outline, Row } from "../model.ts";
import { readScripts } from "./events.ts";
import { mapOf, mapsIn, readAuth, readRows, textOf } from "./fields.ts";
import { notRunIn } from "./not-run.ts";
import { methodOf } from "./request.ts";

export interface Node {
  entry: Entry;
  item: JsonObject;
  /** The collection and the folders around it, outermost first. */
  groups: JsonObject[];
}

export function titleOf(collection: JsonObject): string {
  return textOf(mapOf(collection.info).name).trim();
}

export function nodesOf(collection: JsonObject): Node[] {
  const nodes = new Map<string, Node>();
  const repeats = new Map<string, number>();

  function unusedId(path: string): string {
    let id = path;
    while (nodes.has(id)) {
      repeats.set(path, (repeats.get(path) ?? 1) + 1);
      id = `${path} (${repeats.get(path)})`;
    }
    return id;
  }

  function visit(groups: JsonObject[], parent: string): void {
    for (const item of mapsIn(groups.at(-1)!.item)) {
      const name = textOf(item.name).trim() || "Untitled";
      const id = unusedId(parent ? `${parent}/${name}` : name);
      const isFolder = Array.isArray(item.item);
      const own = isFolder
        ? { method: null, auth: readAuth(item.auth), scripts: readScripts(item) }
        : { method: methodOf(item) };
      nodes.set(id, {
        entry: { id, name, parent, depth: groups.length - 1, ...own },
        item,
        groups,
      });
      if (isFolder) visit([...groups, item], id);
    }
  }
  visit([collection], "");
  return [...nodes.values()];
}

/** The requests below a folder, or those of the whole collection, in the order they run. */
export function requestsIn(nodes: Node[], folder?: Node): Node[] {
  return nodes.filter(({ entry, groups }) => {
    return entry.method && (!folder || groups.includes(folder.item));
  });
}

function withoutSecret(row: Row, storedAt: number): Row {
  return row.rest?.type === "secret" && row.value ? { ...row, value: "", storedAt } : row;
}

export function outlineOf(collection: JsonObject, name: string, revision: string): Outline {
  const nodes = nodesOf(collection);
  const title = titleOf(collection) || name;
  return {
    name,
    title,
    revision,
    auth: readAuth(collection.auth),
    scripts: readScripts(collection),
    variables: readRows(collection.variable).map(withoutSecret),
    entries: nodes.map(({ entry }) => entry),
    notRun: [
      ...notRunIn(collection, title),
      ...nodes.flatMap(({ item, entry }) => notRunIn(item, entry.id)),
    ],
  };
}
