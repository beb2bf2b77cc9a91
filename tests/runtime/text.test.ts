import assert from "node:assert/strict";
import { listVersions, readVersion } from "../../runtime/files/versions.ts";
import { decodeFile, decodeText } from "../../runtime/text/decode.ts";
import { Home } from "../support/home.ts";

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
};

for (const [name, bytes] of Object.entries(SAVED_AS)) {
  Deno.test(`text saved as ${name} reads as the clean text`, () => {
    assert.equal(decodeFile(Uint8Array.from(bytes), "f"), CLEAN);
  });
}

Deno.test("a file in an unmarked encoding is refused, and a program's output is not", () => {
  const czech = Uint8Array.from([...utf8("name\nDvo"), 0xf8, 0xe1, 0x6b]);
  assert.throws(() => decodeFile(czech, "a.csv"), /a\.csv at line 2: .*\nSave it as UTF-8/);
  assert.throws(() => decodeFile(Uint8Array.from(utf16("ab", "le")), "f"), /not UTF-8 text/);
  assert.equal(decodeFile(czech, "a.csv", { encoding: "windows-1250" }), "name\nDvořák");
  assert.equal(decodeText(czech), "name\nDvo\ufffd\ufffdk");
});

Deno.test("the upgrade converts what was read as Windows-1252, and nothing newer", async () => {
  await using home = new Home();
  const latin1 = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
  const western = latin1("HTML: café\r\n");
  const page = home.write("DD/dashboards/menu", western);
  const config = home.write("DD/config/config.json", latin1('{"name": "Zoë"}'));
  const cyrillic = home.write("DD/dashboards/pier", latin1("HTML: \xcf\xf0\xe8\xf7\xe0\xeb"));
  const inProject = home.write("shop/.developer-dashboard/dashboards/old", western);
  Deno.utimeSync(inProject, 1, 1);
  const runtime = await home.runtime();
  assert.equal(Deno.readTextFileSync(page), "HTML: café\r\n");
  assert.equal(Deno.readTextFileSync(config), '{"name": "Zoë"}');
  assert.deepEqual(listVersions(runtime, page).map(readVersion), [western]);
  assert.deepEqual(listVersions(runtime, cyrillic), []);
  home.write("DD/dashboards/menu", western);
  await home.runtime("shop");
  assert.equal(Deno.readTextFileSync(inProject), "HTML: café\r\n");
  assert.deepEqual(Deno.readFileSync(page), western);
});

Deno.test("an unknown encoding is refused by name", () => {
  assert.throws(() => decodeText(new Uint8Array(), { encoding: "runes" }), /encoding "runes"/);
});
