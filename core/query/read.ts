// From bytes to documents. A format is a file in formats/ and a line here.
import { UserError } from "../../runtime/errors.ts";
import { declaredEncoding, decodeInput } from "./decode.ts";
import readJson from "./formats/json.ts";
import { isStackOverflow, nestsTooDeep, tooDeep } from "./limits.ts";
import type { Reader, ReadOptions, Source } from "./source.ts";

interface Format {
  /** The largest input, set by the memory that its parser takes. */
  megabytes: number;
  load(): Promise<{ default: Reader }>;
}

const FORMATS = {
  json: { megabytes: 256, load: () => Promise.resolve({ default: readJson }) },
  yaml: { megabytes: 32, load: () => import("./formats/yaml.ts") },
  toml: { megabytes: 64, load: () => import("./formats/toml.ts") },
  properties: { megabytes: 64, load: () => import("./formats/properties.ts") },
  ini: { megabytes: 64, load: () => import("./formats/ini.ts") },
  csv: { megabytes: 128, load: () => import("./formats/csv.ts") },
  xml: { megabytes: 64, load: () => import("./formats/xml.ts") },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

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
  const { default: read } = await FORMATS[format].load();
  try {
    const documents = await read(source);
    if (documents.some((document) => nestsTooDeep(document))) throw tooDeep(source.name);
    return documents;
  } catch (error) {
    throw isStackOverflow(error) ? tooDeep(source.name) : error;
  }
}
