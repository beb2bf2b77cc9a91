// From bytes to documents.
import { UserError } from "../../runtime/errors.ts";
import { declaredEncoding, decodeInput } from "./decode.ts";
import readJson from "./formats/json.reader.ts";
import { isStackOverflow, nestsTooDeep, tooDeep } from "./limits.ts";
import { type FormatName, FORMATS } from "./registry.ts";
import type { Reader, ReadOptions, Source } from "./source.ts";

export function checkSize(format: FormatName, name: string, byteCount: number): void {
  const { megabytes } = FORMATS[format];
  if (byteCount <= megabytes * 2 ** 20) return;
  throw new UserError(
    `Cannot read ${name}: it is larger than the limit of ${megabytes} MB for this format.`,
    "Split it, or use a tool that streams its input.",
  );
}

/** In a CSV whose rows end in LF, a CRLF inside a field was put there on purpose. */
function withLineFeeds(format: FormatName, text: string): string {
  if (!text.includes("\r")) return text;
  const isData = format === "csv" && text.includes("\r\n") && /[^\r]\n$/.test(text.slice(-2));
  return isData ? text : text.replace(/\r+\n|\r/g, "\n");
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

export async function readDocuments(format: FormatName, source: Source): Promise<unknown[]> {
  // JSON is the most common, and small enough to be loaded in advance.
  const read: Reader = format === "json"
    ? readJson
    : (await import(`./formats/${format}.reader.ts`)).default;
  try {
    const documents = await read(source);
    if (documents.some((document) => nestsTooDeep(document))) throw tooDeep(source.name);
    return documents;
  } catch (error) {
    throw isStackOverflow(error) ? tooDeep(source.name) : error;
  }
}
