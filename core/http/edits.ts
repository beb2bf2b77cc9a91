// Changes to a collection. Each touches one part, so two windows do not undo each other's work.
import { UserError } from "../../runtime/errors.ts";
import type { JsonObject } from "../../runtime/json.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Auth, Draft, EditResult, OpenedRequest, Row } from "./model.ts";
import { mapsIn, writeAuth, writeRows } from "./postman/fields.ts";
import { retitle } from "./postman/file.ts";
import { readDraft, writeDraft } from "./postman/request.ts";
import { type Node, nodesOf } from "./postman/tree.ts";
import { changeCollection, type Stored } from "./store.ts";

/** `id` and `parent` are ids of entries, where "" is the collection itself. */
export type Edit =
  | { action: "add-request"; parent: string; draft: Draft }
  | { action: "save-request"; id: string; revision: string; draft: Draft }
  | { action: "add-folder"; parent: string; name: string; auth: Auth }
  | { action: "save-folder"; id: string; revision: string; name: string; auth: Auth }
  | { action: "save-collection"; revision: string; name: string; auth: Auth; variables: Row[] }
  | { action: "set-values"; values: [string, string][] }
  | { action: "remove"; id: string; revision: string };

export function findNode(
  { collection, outline }: Stored,
  id: string,
  kind?: "folder" | "request",
): Node {
  const node = nodesOf(collection).find(({ entry }) => entry.id === id);
  if (node && (!kind || (kind === "folder") === (node.entry.method === null))) return node;
  throw new UserError(
    `"${outline.title}" has no ${kind ?? "entry"} "${id}".`,
    "It may have been renamed or deleted.",
  );
}

export function openRequest(stored: Stored, id: string): OpenedRequest {
  const { item, groups } = findNode(stored, id, "request");
  const draft = readDraft(item, groups);
  return { draft, revision: md5Hex(JSON.stringify(draft)) };
}

/** Adds an empty item to a folder. */
function append(stored: Stored, parent: string): Omit<Node, "entry"> {
  const folder = parent ? findNode(stored, parent, "folder") : null;
  const groups = folder ? [...folder.groups, folder.item] : [stored.collection];
  const item = {};
  (groups.at(-1)!.item as unknown[]).push(item);
  return { item, groups };
}

function assertUnchanged(stored: Stored, edit: Edit): void {
  if (edit.action === "save-request") {
    if (openRequest(stored, edit.id).revision === edit.revision) return;
    throw new UserError(
      "This request was changed elsewhere after you opened it.",
      "Keep yours with Save as, or close the tab and open the request again.",
    );
  }
  if (!("revision" in edit) || edit.revision === stored.outline.revision) return;
  throw new UserError("The collection was changed elsewhere.", "Look at it again, then retry.");
}

function setValues(collection: JsonObject, values: [string, string][]): void {
  const variables = mapsIn(collection.variable);
  for (const [key, value] of values) {
    const variable = variables.findLast((other) => other.key === key && !other.disabled);
    if (variable) variable.value = value;
    else variables.push({ key, value, type: "string" });
  }
  collection.variable = variables;
}

/** Gives the item that was saved, if one was. */
function apply(stored: Stored, edit: Edit): JsonObject | undefined {
  const { collection } = stored;
  switch (edit.action) {
    case "add-request":
    case "save-request": {
      const { item, groups } = "id" in edit
        ? findNode(stored, edit.id)
        : append(stored, edit.parent);
      writeDraft(item, groups, edit.draft);
      return item;
    }
    case "add-folder":
    case "save-folder": {
      const { item } = "id" in edit
        ? findNode(stored, edit.id, "folder")
        : append(stored, edit.parent);
      Object.assign(item, { name: edit.name, item: item.item ?? [] });
      writeAuth(item, edit.auth);
      return item;
    }
    case "save-collection":
      retitle(collection, edit.name);
      writeAuth(collection, edit.auth);
      if (JSON.stringify(edit.variables) !== JSON.stringify(stored.outline.variables)) {
        collection.variable = writeRows(edit.variables);
      }
      return;
    case "set-values":
      setValues(collection, edit.values);
      return;
    case "remove": {
      const { item, groups } = findNode(stored, edit.id);
      const siblings = groups.at(-1)!.item as unknown[];
      siblings.splice(siblings.indexOf(item), 1);
    }
  }
}

export function editCollection(runtime: Runtime, name: string, edit: Edit): EditResult {
  let before: Node[] = [];
  let saved: JsonObject | undefined;
  const after = changeCollection(runtime, name, (stored) => {
    assertUnchanged(stored, edit);
    before = nodesOf(stored.collection);
    saved = apply(stored, edit);
  });
  const ids = new Map(nodesOf(after.collection).map(({ item, entry }) => [item, entry.id]));
  const moved: EditResult["moved"] = before
    .filter(({ item, entry }) => ids.get(item) !== entry.id)
    .map(({ item, entry }) => [entry.id, ids.get(item) ?? null]);
  const id = (saved && ids.get(saved)) ?? "";
  const revision = "draft" in edit ? openRequest(after, id).revision : "";
  return { outline: after.outline, id, revision, moved };
}
