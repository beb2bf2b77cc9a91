import assert from "node:assert/strict";
import { decodeText } from "../../runtime/text/decode.ts";

const CLEAN = "name = Zoë\ncost = 5 €\n";
const utf8 = (text) => [...new TextEncoder().encode(text)];
const utf16 = (text, order) =>
  [...text].flatMap((letter) => {
    const bytes = [letter.charCodeAt(0) & 0xff, letter.charCodeAt(0) >> 8];
    return order === "le" ? bytes : bytes.reverse();
  });

const SAVED_AS = {
  "UTF-8": utf8(CLEAN),
  "UTF-8 with a mark": [0xef, 0xbb, 0xbf, ...utf8(CLEAN)],
  "CRLF": utf8(CLEAN.replaceAll("\n", "\r\n")),
  "CRLF that was converted twice": utf8(CLEAN.replaceAll("\n", "\r\r\n")),
  "CR": utf8(CLEAN.replaceAll("\n", "\r")),
  "UTF-16LE with a mark": [0xff, 0xfe, ...utf16(CLEAN, "le")],
  "UTF-16BE with a mark": [0xfe, 0xff, ...utf16(CLEAN, "be")],
  "UTF-16LE with no mark": utf16(CLEAN, "le"),
  "UTF-16BE with no mark": utf16(CLEAN, "be"),
  "Windows-1252": [...utf8("name = Zo"), 0xeb, ...utf8("\ncost = 5 "), 0x80, 0x0a],
};

for (const [name, bytes] of Object.entries(SAVED_AS)) {
  Deno.test(`text saved as ${name} reads as the clean text`, () => {
    assert.equal(decodeText(Uint8Array.from(bytes)), CLEAN);
  });
}

Deno.test("one damaged byte does not turn UTF-8 into Windows-1252", () => {
  assert.equal(decodeText(Uint8Array.from([...utf8("Zoë é "), 0xff])), "Zoë é \ufffd");
});

Deno.test("an unknown encoding is refused by name", () => {
  assert.throws(() => decodeText(new Uint8Array(), { encoding: "runes" }), /encoding "runes"/);
});
