import { pipeline, type Readable, type Transform } from "node:stream";

type Zlib = typeof import("node:zlib");

/** `deflate` should have a zlib header, but some servers leave it out. */
function hasZlibHeader(firstByte: number): boolean {
  return (firstByte & 0x0f) === 8;
}

const DECODERS = new Map<string, (zlib: Zlib, firstByte: number) => Transform>([
  ["gzip", (zlib) => zlib.createGunzip()],
  ["x-gzip", (zlib) => zlib.createGunzip()],
  ["br", (zlib) => zlib.createBrotliDecompress()],
  ["zstd", (zlib) => zlib.createZstdDecompress()],
  ["deflate", (zlib, byte) => hasZlibHeader(byte) ? zlib.createInflate() : zlib.createInflateRaw()],
]);

async function* decode(chunks: AsyncIterable<Uint8Array>, coding: string) {
  const iterator = chunks[Symbol.asyncIterator]();
  const first = await iterator.next();
  // The answer to a HEAD names a coding, and has no body.
  if (first.done) return;
  async function* all() {
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  const decoder = DECODERS.get(coding)!(await import("node:zlib"), first.value[0]);
  // The pipeline hands any error to whoever reads the decoder.
  yield* pipeline(all(), decoder, () => {}) as Readable;
}

/** Undoes a `Content-Encoding`. A body in a coding that we do not know stays as it is. */
export function decompress(body: AsyncIterable<Uint8Array>, contentEncoding: string) {
  const codings = contentEncoding.toLowerCase().split(/[\s,]+/)
    .filter((coding) => coding !== "" && coding !== "identity");
  if (!codings.every((coding) => DECODERS.has(coding))) return body;
  return codings.reduceRight<AsyncIterable<Uint8Array>>(decode, body);
}
