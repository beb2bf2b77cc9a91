import assert from "node:assert/strict";
import { checkSize } from "../../../core/query/limits.ts";
import { slowTest } from "../../support/needs.ts";
import { documentsOf, read, readValue } from "./support.ts";

Deno.test("numbers keep their digits in JSON, YAML and TOML", async () => {
  const list = "[9007199254740993,1.10,1.0,3.141592653589793238,1e400,-0.0,7]";
  assert.equal(await read("json", `{"a":${list}}`), `{"a":${list}}`);
  assert.equal(await read("yaml", `a: ${list}`), `{"a":${list}}`);
  assert.equal(await read("toml", `a = ${list}`), `{"a":${list}}`);
});

Deno.test("__proto__ is an ordinary key", async () => {
  const samples = {
    json: '{"__proto__":"x"}',
    yaml: "__proto__: x",
    toml: '__proto__ = "x"',
    properties: "__proto__=x",
    ini: "[__proto__]\n__proto__=x",
    csv: "__proto__\nx",
    xml: "<__proto__>x</__proto__>",
  };
  for (const [format, text] of Object.entries(samples)) {
    assert.match(await read(format, text, { header: true }), /\{"__proto__":"x"\}/, format);
  }
});

Deno.test("a mistake is reported with its line and column", async () => {
  const mistakes = [
    ["json", '{"a": 1}\n{"a" 2}', "line 2, column 6"],
    ["yaml", "a: 1\nb: 2\na: 3", "line 3, column 1"],
    ["yaml", "a: *none", "line 1, column 4"],
    ["yaml", "a:\n\tb: 1", "line 2, column 1"],
    ["toml", "a = 1\nb = ?", "line 2, column 5"],
    ["properties", "a=1\nb=C:\\users", "line 2, column 5"],
    ["ini", "a=1\n[open", "line 2, column 1"],
    ["csv", 'a,b\n1,"open\n2,3\n', "line 2, column 3"],
    ["xml", "<a>\n<b></a>", "line 2, column 7"],
  ];
  for (const [format, text, place] of mistakes) {
    await assert.rejects(read(format, text), new RegExp(`Cannot read sample at ${place}: `));
  }
});

Deno.test("JSON may have comments, trailing commas and several documents", async () => {
  assert.equal(
    await read("json", '// c\n{"a": [1.50,], /* d */ "b": "//",}'),
    '{"a":[1.50],"b":"//"}',
  );
  assert.equal(await read("json", '{"a":1}\n\n{"a":2}\n'), '{"a":1}\n{"a":2}');
  assert.equal(await read("json", '{\n"a":1\n}{\n"a":2\n}'), '{"a":1}\n{"a":2}');
  await assert.rejects(read("json", " \n"), /holds no JSON/);
});

Deno.test("YAML retypes nothing, even under a 1.1 directive", async () => {
  const text = "%YAML 1.1\n---\n1.10: [NO, on, 2024-01-02, 0755, 12:30, true, ~, 0x1F, !!float 1]";
  const expected = '{"1.10":["NO","on","2024-01-02","0755","12:30",true,null,31,1.0]}';
  assert.equal(await read("yaml", text), expected);
});

Deno.test("YAML has anchors, merge keys and several documents", async () => {
  const text = "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 0, <<: [*a, *b]}\nd: {'<<': *a}";
  const { c, d } = await readValue("yaml", text);
  assert.deepEqual([c, d], [{ x: 0, y: 1, z: 2 }, { "<<": { x: 1, y: 1 } }]);
  assert.equal(await read("yaml", "---\na: 1\n---\nnull\n---\n"), '{"a":1}\nnull');
  const manyAliases = await readValue("yaml", `- &a {x: 1}\n${"- *a\n".repeat(1000)}`);
  assert.equal(manyAliases.length, 1001);
});

Deno.test("what a result cannot show is noted", async () => {
  const notes = [];
  assert.equal(await read("yaml", "a: !Ref b", {}, (note) => notes.push(note)), '{"a":"b"}');
  assert.match(await read("ini", "[s]\na=1\na=2", {}, (note) => notes.push(note)), /"a":"2"/);
  assert.match(notes.join("\n"), /!Ref[^]*s\.a more than once/);
  assert.match(await read("ini", "[s]\na=1 ; one", {}, (note) => notes.push(note)), /"1 ; one"/);
  assert.match(notes.at(-1), /may be a comment after s\.a/);
});

Deno.test("TOML dates stay as written, and keys that look like values stay keys", async () => {
  const text = "[1.10]\n2024-01-02 = [ # 1.0\n[1979-05-27 07:32:00.123456789Z], {2.5 = 07:32:00}]";
  assert.deepEqual(await readValue("toml", text), {
    1: { 10: { "2024-01-02": [["1979-05-27 07:32:00.123456789Z"], { 2: { 5: "07:32:00" } }] } },
  });
});

Deno.test("a backslash in a TOML string hides no float after it", async () => {
  const strings = String.raw`['C:\', "\\", "\"= 1.0", '\"', """\""" 2.0\\""", '''\\''', 1.10]`;
  const expected = ["C:\\", "\\", '"= 1.0', '\\"', '""" 2.0\\', "\\\\"];
  assert.equal(
    await read("toml", `a = ${strings}`),
    `{"a":${JSON.stringify(expected).slice(0, -1)},1.10]}`,
  );
});

Deno.test("properties follow Java's rules", async () => {
  const text = "port=0080\na\\ b\\=c : \\u00e9\\\\n\n# x\\\nlist one,\\\n   #two\nbare\nend=\\";
  assert.deepEqual(await readValue("properties", text), {
    "port": "0080",
    "a b=c": "é\\n",
    "list": "one,#two",
    "bare": "",
    "end": "",
  });
});

Deno.test("INI has switches, indented keys and values of several lines", async () => {
  const text = "[a] ; note\n\tquick\n\turl = x://y?z=1\n[b]\nneeds =\n  one>=1\n  two\n[a]\nc: #1";
  assert.deepEqual(await readValue("ini", text), {
    _global: {},
    a: { quick: "", url: "x://y?z=1", c: "#1" },
    b: { needs: "one>=1\ntwo" },
  });
});

Deno.test("INI reads tox.ini, .npmrc and systemd units as their tools do", async () => {
  const tox = "[env]\ndeps = a>=1\n    b>=2\n\n    # note\n    c: d\npath = C:\\temp\\\nnext = 1";
  assert.deepEqual((await readValue("ini", tox)).env, {
    deps: "a>=1\nb>=2\n\nc: d",
    path: "C:\\temp\\",
    next: "1",
  });
  const npmrc = "@shop:registry=https://x.test/\n//x.test/:_authToken=a=\nlink: /in?page=2";
  assert.deepEqual((await readValue("ini", npmrc))._global, {
    "@shop:registry": "https://x.test/",
    "//x.test/:_authToken": "a=",
    "link": "/in?page=2",
  });
  const unit = "[Service]\nExecStart=/bin/run\\\n# note\n--port=1 \\\n  --quiet\nUser=web";
  assert.deepEqual((await readValue("ini", unit)).Service, {
    ExecStart: "/bin/run --port=1 --quiet",
    User: "web",
  });
});

Deno.test("a message names what cannot be seen, and what other programs write", async () => {
  const mistakes = [
    ["json", '{"a":\xa01}', /no-break space \(U\+00A0\) at column 6/],
    ["json", "{“a”: 1}", /curly quote/],
    ["json", '{"a": NaN}', /JSON has no NaN/],
    ["json", '{"a": None}', /Python's spelling/],
    ["json", "```json\n{}\n```", /Line 1 is a fence from Markdown/],
    ["toml", "a =\u200b1", /invisible character \(U\+200B\)/],
    ["toml", "a = 1\n<<<<<<< HEAD", /merge conflict/],
    ["toml", "# 2031-02-30\na = 2031-02-30T07:00:00Z", /line 2, column 5: there is no such date/],
  ];
  for (const [format, text, message] of mistakes) await assert.rejects(read(format, text), message);
});

Deno.test("XML keeps namespaces and CDATA, and expands its own entities", async () => {
  const text = '<!DOCTYPE a [<!ENTITY e "&#233;"><!ENTITY f "&e;&amp;">]>' +
    '<p:a xmlns:p="urn:p"><b>&f;</b><b><![CDATA[<&>]]></b>text</p:a>';
  assert.deepEqual(await readValue("xml", text), {
    "p:a": { _attributes: { "xmlns:p": "urn:p" }, b: ["é&", "<&>"], _text: "text" },
  });
});

Deno.test("an external entity is never read", async () => {
  const text = '<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>';
  await assert.rejects(read("xml", text), /external entity/);
});

Deno.test("aliases and entities that expand without bound are refused", async () => {
  const levels = Array.from({ length: 12 }, (_, level) => level);
  const aliases = levels.map((n) => `- &a${n + 1} [${`*a${n},`.repeat(10)}]`).join("\n");
  await assert.rejects(read("yaml", `- &a0 x\n${aliases}`), /aliases expand past the limit/);
  await assert.rejects(read("yaml", "&a [*a]"), /inside its own anchor/);
  const entities = levels.map((n) => `<!ENTITY a${n + 1} "${`&a${n};`.repeat(10)}">`).join("");
  const xml = `<!DOCTYPE a [<!ENTITY a0 "x">${entities}]><a>&a12;</a>`;
  await assert.rejects(read("xml", xml), /entities expand past the limit/);
  await assert.rejects(read("xml", '<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>'), /itself/);
});

slowTest("a value with millions of escapes is not mistaken for deep nesting", async () => {
  const value = "🐟" + '"'.repeat(9_000_000);
  const inCsv = `"${value.replaceAll('"', '""')}"`;
  const samples = [
    ["csv", `a,b\n1,${inCsv}\n`, (rows) => rows[1][1]],
    ["csv", `a,b\n5" nail,${inCsv}\n`, (rows) => rows[1][1]],
    ["toml", `a = 1.5\nb = ${JSON.stringify(value)}\n`, (table) => table.b],
  ];
  for (const [format, text, pick] of samples) {
    const [document] = await documentsOf(format, text);
    assert.ok(pick(document) === value, `${format} misread ${text.slice(0, 20)}`);
  }
});

Deno.test("nesting and size have stated limits", async () => {
  const lists = (depth) => "[".repeat(depth) + "1.0" + "]".repeat(depth);
  const nested = {
    json: lists,
    yaml: lists,
    toml: (depth) => `a = ${lists(depth)}`,
    xml: (depth) => "<a>".repeat(depth) + "1.0" + "</a>".repeat(depth),
  };
  for (const [format, make] of Object.entries(nested)) {
    assert.match(await read(format, make(490)), /1\.0/);
    for (const depth of [510, 20_000]) {
      await assert.rejects(read(format, make(depth)), /limit of 500 levels/, format);
    }
  }
  assert.throws(() => checkSize("yaml", "sample", 2 ** 25 + 1), /limit of 32 MB/);
});
