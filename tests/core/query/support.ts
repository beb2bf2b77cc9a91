import { formatExactJson } from "../../../core/query/exact-json.ts";
import { openSource, readDocuments } from "../../../core/query/read.ts";
import { toBytes } from "../../../runtime/text/decode.ts";

export const SEEDED = { seed: 20_261_220, numRuns: 300 };

export async function documentsOf(format, content, options = {}, note = () => {}) {
  const input = { name: "sample", bytes: toBytes(content) };
  return await readDocuments(format, openSource(format, input, options, note));
}

/** Each document as a line of JSON, in which a rounded number would show. */
export async function read(format, content, options = {}, note = () => {}) {
  const documents = await documentsOf(format, content, options, note);
  return documents.map((document) => formatExactJson(document, { indent: 0 })).join("\n");
}

export async function readValue(format, content, options = {}) {
  return JSON.parse(await read(format, content, options));
}
