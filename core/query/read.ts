// From bytes to documents.
import { declaredEncoding, decodeInput } from "./decode.ts";
import readJson from "./formats/json.reader.ts";
import { checkSize, isStackOverflow, nestsTooDeep, tooDeep } from "./limits.ts";
import type { FormatName } from "./registry.ts";
import type { Selection } from "./selection.ts";
import type { Reader, ReadOptions, Source } from "./source.ts";

/** A CR is data in a quoted CSV field. In TOML it is an error, unless all lines end in one. */
export function withLineFeeds(format: FormatName, text: string): string {
  if (format === "csv" || !text.includes("\r")) return text;
  return text.replace(format === "toml" && text.includes("\n") ? /\r+\n/g : /\r+\n|\r/g, "\n");
}

export function openSource(
  format: FormatName,
  { name, bytes }: { name: string; bytes: Uint8Array },
  options: ReadOptions = {},
  note: Source["note"] = () => {},
): Source {
  checkSize(format, name, bytes.length);
  const encoding = options.encoding ?? (format === "xml" ? declaredEncoding(bytes) : undefined);
  const text = withLineFeeds(format, decodeInput(name, bytes, encoding));
  return { name, text, options, note };
}

export async function readDocuments(
  format: FormatName,
  source: Source,
  selection?: Selection,
): Promise<unknown[]> {
  // JSON is the most common, and small enough to be loaded in advance.
  const read: Reader = format === "json"
    ? readJson
    : (await import(`./formats/${format}.reader.ts`)).default;
  try {
    const documents = await read(source, selection);
    if (documents.some((document) => nestsTooDeep(document))) throw tooDeep(source.name);
    return documents;
  } catch (error) {
    throw isStackOverflow(error) ? tooDeep(source.name) : error;
  }
}
