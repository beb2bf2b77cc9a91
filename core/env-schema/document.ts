// Finds and reads the env schema. The env doctor checks against it, and the masker learns from it.
import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFile, readBytesOrNull } from "../../runtime/files/read.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { ownValue } from "../../runtime/json.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { chainFolders } from "../../runtime/layers/resolve.ts";
import { extname, isInside, join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { FormatName } from "../query/registry.ts";

export interface SchemaDocument {
  /** Names it for the user: its file, or the config key. */
  source: string;
  file?: string;
  document: unknown;
}

const FORMAT_BY_ENDING: Record<string, FormatName> = {
  ".json": "json",
  ".yaml": "yaml",
  ".yml": "yaml",
  ".toml": "toml",
  ".jsonc": "json",
};
const CONFIG_SOURCE = "the config key env_schema";

/** The nearest schema file, from the current folder up to the project's root. */
function projectSchemaFile(runtime: Runtime): string | undefined {
  const checkout = findCheckout(runtime.cwd);
  const inProject = (folder: string) =>
    checkout ? isInside(checkout, folder) : folder !== runtime.home;
  const above = chainFolders({ ...runtime, gitRoot: checkout }).filter(inProject).reverse();
  const names = Object.keys(FORMAT_BY_ENDING).map((ending) => `env.schema${ending}`);
  return [runtime.cwd, ...above]
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(isFile);
}

async function readSchemaFile(file: string): Promise<SchemaDocument> {
  const bytes = readBytesOrNull(file);
  if (!bytes) throw new UserError(`There is no env schema at ${file}.`, "Check the path.");
  const { openSource, readDocuments } = await import("../query/read.ts");
  // YAML reads JSON too, so it serves for a name that tells nothing.
  const format = ownValue(FORMAT_BY_ENDING, extname(file).toLowerCase()) ?? "yaml";
  const documents = await readDocuments(format, openSource(format, { name: file, bytes }));
  const document = documents.length === 1 ? documents[0] : documents;
  return { source: file, file, document };
}

/** The `named` file, else the project's, else the config's; null if there is none. */
export async function readSchemaDocument(
  runtime: Runtime,
  named?: string,
): Promise<SchemaDocument | null> {
  const file = named === undefined ? projectSchemaFile(runtime) : userPath(runtime, named);
  if (file) return await readSchemaFile(file);
  const configured = loadConfig(runtime).env_schema ?? null;
  if (configured === null) return null;
  return { source: CONFIG_SOURCE, document: configured };
}
