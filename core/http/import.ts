// Stores a file as what it turns out to be: a collection, an environment or an API description.
import { UserError } from "../../runtime/errors.ts";
import type { JsonObject } from "../../runtime/json.ts";
import { basename } from "../../runtime/path.ts";
import { decodeText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { addEnvironment, asEnvironment } from "./environments.ts";
import type { Imported } from "./model.ts";
import { mapOf, textOf } from "./postman/fields.ts";
import { parseJsonFile } from "./postman/file.ts";
import { titleOf } from "./postman/tree.ts";
import { addCollection, importCollection } from "./store.ts";

async function parseFile(bytes: Uint8Array, source: string): Promise<JsonObject> {
  const isYaml = /\.ya?ml$/i.test(source) ||
    /^["']?(openapi|swagger)["']? *:/m.test(decodeText(bytes));
  if (!isYaml || /\.json$/i.test(source)) return mapOf(parseJsonFile(bytes, source));
  const { openSource, readDocuments } = await import("../query/read.ts");
  const file = mapOf((await readDocuments("yaml", openSource("yaml", { name: source, bytes })))[0]);
  if (file.openapi || file.swagger) return file;
  throw new UserError(
    `Cannot import ${source}: it has no "openapi" or "swagger" key.`,
    "Only API descriptions are read as YAML. Postman's files are JSON.",
  );
}

export async function importFile(
  runtime: Runtime,
  bytes: Uint8Array,
  source: string,
): Promise<Imported> {
  const file = await parseFile(bytes, source);
  const fileTitle = basename(source).replace(/(\.postman_\w+)?\.(json|ya?ml)$/, "");
  const environment = asEnvironment(file);
  if (environment) {
    const title = textOf(environment.name).trim() || fileTitle;
    return { environment: addEnvironment(runtime, environment, title) };
  }
  if (!file.openapi && !file.swagger) return importCollection(runtime, bytes, source);
  const { collectionFromOpenApi } = await import("./openapi/collection.ts");
  const { collection, leftOut } = collectionFromOpenApi(file, source);
  const outline = addCollection(runtime, collection, titleOf(collection) || fileTitle);
  return { ...outline, notRun: [...leftOut, ...outline.notRun] };
}
