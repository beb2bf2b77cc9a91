// What a response's body is. Servers mislabel files, so the bytes are asked before the header.
import { ownValue } from "../../runtime/json.ts";
import { decodeText } from "../../runtime/text/decode.ts";
import type { Header } from "./model.ts";

const SIGNATURES: [RegExp, string][] = [
  [/^%PDF-/, "application/pdf"],
  [/^(II\*\0|MM\0\*)/, "image/tiff"],
  [/^\x89PNG/, "image/png"],
  [/^\xff\xd8\xff/, "image/jpeg"],
  [/^GIF8[79]a/, "image/gif"],
  [/^RIFF.{4}WEBP/s, "image/webp"],
];

export const EVENT_STREAM = "text/event-stream";

const SNIFFED_BYTES = 1024;

const UPLOAD_TYPES: Record<string, string> = {
  csv: "text/csv",
  gif: "image/gif",
  html: "text/html",
  jpeg: "image/jpeg",
  jpg: "image/jpeg",
  json: "application/json",
  mp3: "audio/mpeg",
  mp4: "video/mp4",
  pdf: "application/pdf",
  png: "image/png",
  svg: "image/svg+xml",
  txt: "text/plain",
  webp: "image/webp",
  xml: "application/xml",
  zip: "application/zip",
};

/** The type that an upload gets from its name, for the common kinds of file. */
export function mediaTypeOfFile(path: string): string | undefined {
  return ownValue(UPLOAD_TYPES, /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? "");
}

function contentType(headers: Header[]): string {
  return headers.find(([name]) => name === "content-type")?.[1] ?? "";
}

/** Such as `image/png`; empty when nothing tells. */
export function mediaTypeOf(headers: Header[], body: Uint8Array = new Uint8Array()): string {
  const start = String.fromCharCode(...body.subarray(0, 12));
  const declared = /^[\w.+-]+\/[\w.+-]+/.exec(contentType(headers).toLowerCase())?.[0];
  return SIGNATURES.find(([signature]) => signature.test(start))?.[1] ?? declared ?? "";
}

function decodeAsDeclared(headers: Header[], body: Uint8Array): string {
  const encoding = /charset="?([\w-]+)/i.exec(contentType(headers))?.[1];
  try {
    return decodeText(body, { encoding, keepLineEnds: true });
  } catch {
    return decodeText(body, { keepLineEnds: true });
  }
}

/** Null for a body that is not text. */
export function bodyText(headers: Header[], body: Uint8Array): string | null {
  const type = mediaTypeOf(headers, body);
  if (/^(application\/pdf|(image|audio|video|font)\/(?!svg))/.test(type)) return null;
  const text = decodeAsDeclared(headers, body);
  // deno-lint-ignore no-control-regex
  return /[\0-\x06]/.test(text.slice(0, SNIFFED_BYTES)) ? null : text;
}
