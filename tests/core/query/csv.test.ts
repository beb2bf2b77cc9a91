import assert from "node:assert/strict";
import { formatCsv } from "../../../core/query/csv-output.ts";
import { readValue } from "./support.ts";

const rows = (text, options = {}) => readValue("csv", text, options);
const records = (text, options = {}) => rows(text, { header: true, ...options });

Deno.test("the delimiter is found, whatever the cells hold", async () => {
  const saved = [
    'a,b\n"1,5",x\n',
    "a;b\n1,5;x\n",
    "a\tb\n1,5\tx\n",
    "a|b\n1,5|x\n",
    "sep=;\r\na;b\r\n;\r\n1,5;x\r\n\r\n",
    '"a";"b"\n"1,5";"x"',
    'a, b\n"1,5", "x"\n',
  ];
  for (const text of saved) assert.deepEqual(await rows(text), [["a", "b"], ["1,5", "x"]], text);
  assert.deepEqual(await rows("a,b\n1;2,3;4\n"), [["a", "b"], ["1;2", "3;4"]]);
});

Deno.test("an ambiguous delimiter is refused, and the flag settles it", async () => {
  await assert.rejects(rows("1,5;2,5\n"), /comma or a semicolon[^]*--delimiter/);
  assert.deepEqual(await rows("1,5;2,5\n", { delimiter: "semicolon" }), [["1,5", "2,5"]]);
  await assert.rejects(rows("a", { delimiter: "many" }), /one character/);
});

Deno.test("quoted fields and empty last fields are kept", async () => {
  const text = '"a,b","say ""hi""","x\r\ny",5" nail,\n';
  assert.deepEqual(await rows(text), [["a,b", 'say "hi"', "x\r\ny", '5" nail', ""]]);
});

Deno.test("a header gives objects, in which no column hides another", async () => {
  assert.deepEqual(await records(",a,a,a_2,\n1,2,3,4,\n5\n"), [
    { column_1: "1", a: "2", a_3: "3", a_2: "4" },
    { column_1: "5", a: "", a_3: "", a_2: "" },
  ]);
  assert.deepEqual(await records("a, b\n1, 2\n"), [{ a: "1", b: "2" }]);
});

Deno.test("a title is not taken for the header", async () => {
  for (const title of ["Stock", "Stock,,"]) {
    const text = `${title}\na,b,c\n1,2,3\n`;
    await assert.rejects(records(text), /--skip-lines/);
    assert.deepEqual(await records(text, { skipLines: 1 }), [{ a: "1", b: "2", c: "3" }]);
  }
});

Deno.test("written CSV keeps formulas as text and numbers as numbers", () => {
  const cells = ["=1+1", "+a", "-b", "@c", " =d", "x;=1", "sep=x", -5, "-1.5", null, { a: 1 }];
  assert.equal(
    formatCsv([cells, [""]]),
    `'=1+1,'+a,'-b,'@c,' =d,"x;=1",'sep=x,-5,-1.5,,"{""a"":1}"\n""\n`,
  );
});
