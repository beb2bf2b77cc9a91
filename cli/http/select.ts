// What the words and flags of `http run` stand for.
import { fileNameOf, type FileSource } from "../../core/http/body.ts";
import { type Node, nodesOf, requestsIn } from "../../core/http/postman/tree.ts";
import type { Stored } from "../../core/http/store.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFile, readBytes, realPath } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { isInside, resolve } from "../../runtime/path.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import type { Runtime } from "../../runtime/types.ts";

function findEntry(nodes: Node[], typed: string, collection: string): Node {
  const exact = nodes.find(({ entry }) => entry.id === typed);
  const found = exact ? [exact] : nodes.filter(({ entry }) => entry.name === typed);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const ids = found.map(({ entry }) => entry.id).join(", ");
    throw new UserError(`Several entries are called "${typed}".`, `Name one of: ${ids}`);
  }
  const near = nearestNames(typed, nodes.flatMap(({ entry }) => [entry.id, entry.name]));
  throw new UserError(
    `"${collection}" has no request or folder "${typed}".`,
    near.length > 0
      ? `Did you mean: ${near.join(", ")}`
      : "List them with: dashboard http list COLLECTION",
  );
}

export function selectRequests({ collection, outline }: Stored, typed: string | undefined) {
  const nodes = nodesOf(collection);
  const chosen = typed === undefined ? undefined : findEntry(nodes, typed, outline.title);
  if (chosen?.entry.method) return { requests: [chosen], isSingle: true };
  const requests = requestsIn(nodes, chosen);
  if (requests.length > 0) return { requests, isSingle: false };
  throw new UserError(
    `"${typed ?? outline.title}" holds no requests.`,
    "Add one in the API workspace.",
  );
}

export function parseAssignment(assignment: string): [string, string] {
  const at = assignment.indexOf("=");
  if (at > 0) return [assignment.slice(0, at), assignment.slice(at + 1)];
  throw new UserError("A --var has no name, or no value.", "Write it as --var NAME=VALUE.");
}

/** A collection from elsewhere could name any file, so only the folder given is read. */
export function filesIn(runtime: Runtime, folder: string | undefined): FileSource {
  return (path) => {
    if (folder === undefined) {
      throw new UserError(`This request uploads "${path}".`, "Name its folder with --files DIR.");
    }
    const root = realPath(userPath(runtime, folder));
    // A path from another machine is looked for by its last part.
    const file = [path, fileNameOf(path)]
      .map((candidate) => realPath(resolve(root, candidate)))
      .find((candidate) => isInside(root, candidate) && isFile(candidate));
    if (file) return { bytes: readBytes(file) };
    throw new UserError(
      `There is no file "${path}" in ${root}.`,
      "Put it there, or change --files.",
    );
  };
}
