import assert from "node:assert/strict";
import * as fc from "fast-check";
import { frame, FrameSplitter, newMarker } from "../../../core/script-host/frames.ts";
import { decodePerlText, PerlTextRepair } from "../../../core/script-host/perl-text.ts";
import { joinBytes, toBytes } from "../../../runtime/text/decode.ts";

function* piecesOf(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const pieceSize = fc.integer({ min: 1, max: 60 });

Deno.test("output and messages come apart in order, however the stream is cut", async () => {
  const marker = newMarker();
  const nearMiss = fc.nat(marker.length - 1).map((length) => toBytes(marker.slice(0, length)));
  const turns = fc.array(
    fc.tuple(fc.oneof(fc.uint8Array(), nearMiss), fc.string({ unit: "binary" })),
  );
  const property = fc.asyncProperty(turns, nearMiss, pieceSize, async (turns, tail, size) => {
    const sent = turns.flatMap(([bytes, text]) => [bytes, toBytes(frame(marker, text))]);
    const heard = [];
    const hear = (items) => void heard.push(...items);
    const splitter = new FrameSplitter(marker, hear, (text) => hear([text]));
    for (const piece of piecesOf(joinBytes([...sent, tail]), size)) await splitter.push(piece);
    await splitter.end();
    assert.deepEqual(heard, [...turns.flatMap(([bytes, text]) => [...bytes, text]), ...tail]);
  });
  await fc.assert(property, { seed: 1 });
});

function repaired(bytes, size) {
  const repair = new PerlTextRepair();
  return joinBytes(
    [...piecesOf(bytes, size)].map((piece) => repair.push(piece)).concat(repair.end()),
  );
}

Deno.test("Perl's UTF-8 passes untouched, however it is cut", async () => {
  const property = fc.property(fc.string({ unit: "binary" }), pieceSize, (text, size) => {
    assert.deepEqual(repaired(toBytes(text), size), toBytes(text));
  });
  await fc.assert(property, { seed: 1 });
});

Deno.test("Perl's Latin-1 becomes UTF-8, and its binary stays", () => {
  const mixed = joinBytes([toBytes("→ caf"), Uint8Array.of(0xe9)]);
  assert.deepEqual(repaired(mixed, 1), toBytes("→ café"));
  assert.equal(decodePerlText(mixed), "→ café");
  const binary = Uint8Array.of(0x50, 0, 0xe9, 0xff, 0xc3);
  assert.deepEqual(repaired(binary, 2), binary);
});
