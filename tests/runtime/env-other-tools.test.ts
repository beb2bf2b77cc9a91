// The same `.env` text, read by us, by sh and by the dotenv package.
import assert from "node:assert/strict";
import dotenv from "dotenv";
import * as fc from "fast-check";
import { Home } from "../support/home.ts";

const SEED = 20_261_221;
const textFrom = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
const numbered = (values, line) => values.map((value, n) => `${line(`V${n}`, value)}\n`).join("");

Deno.test("quotes and references mean what they do in sh", async () => {
  await using home = new Home();
  const references = ["SET", "EMPTY", "UNSET"].flatMap((name) => [
    `$${name}/`,
    `\${${name}}`,
    ...["-", ":-", "+", ":+"].flatMap((how) => [`\${${name}${how}x}`, `\${${name}${how}\${SET}}`]),
  ]);
  const bare = textFrom(...references, "${SET:?}", "${EMPTY?}", "\\$", ..."a1=/.@é");
  const double = textFrom(...references, "\\$", '\\"', "\\\\", ..."a #'\n");
  const single = textFrom("$SET", "'\\''", `'"'"'`, ...'a #"\n\\');
  const value = fc.oneof(
    bare,
    double.map((text) => `"${text}"`),
    single.map((text) => `'${text}'`),
  );
  const values = await fc.sample(value, { seed: SEED, numRuns: 600 });
  const lines = numbered(values, (name, text) => `export ${name}=${text} # note`);
  const file = home.write(".env", `SET=set\nEMPTY=\n${lines}`);
  const print = `printf '%s\\0' ${values.map((_, n) => `"$V${n}"`).join(" ")}`;
  const fromSh = (await home.exec(["sh", "-c", `. ${file}; ${print}`])).stdout.split("\0");
  const { env } = await home.runtime();
  values.forEach((text, n) => assert.equal(env[`V${n}`], fromSh[n], text));
});

Deno.test("names, separators and quotes mean what they do in dotenv", async () => {
  await using home = new Home();
  const value = fc.oneof(
    textFrom(..."a1 =:/é{}").map((text) => `x${text}`),
    textFrom("\\n", ..."a #'`\n").map((text) => `"${text}"`),
    textFrom("\\n", ...'a #$"`\n').map((text) => `'${text}'`),
    textFrom("\\n", ..."a #$\"'\n").map((text) => `\`${text}\``),
  );
  const layout = fc.tuple(
    fc.constantFrom("", "export ", "  "),
    fc.constantFrom("", ".role", "-name"),
    fc.constantFrom("=", " = ", ": "),
    value,
    fc.constantFrom("", " ", " # note"),
  );
  const layouts = await fc.sample(layout, { seed: SEED, numRuns: 600 });
  const text = numbered(layouts, (name, [start, ...rest]) => start + name + rest.join(""));
  home.write(".env", text);
  const { envHistory } = await home.runtime();
  const ours = Object.fromEntries(envHistory.map(({ key, value }) => [key, value]));
  assert.deepEqual(ours, { ...dotenv.parse(text) });
});
