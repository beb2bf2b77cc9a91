import assert from "node:assert/strict";
import { editJsonFile } from "../../runtime/config/edit-json.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { Home } from "../support/home.ts";

const CONFIG = "DD/config/config.json";

Deno.test("config merges from home down, then skills, then the repository's file", async () => {
  await using home = new Home();
  home.writeConfig({
    ui: { font: "mono", size: 10 },
    tags: ["a", "b"],
    collectors: [{ name: "disk", command: "true", interval: 60 }, { name: "vpn" }],
  });
  home.write(
    "shop/.developer-dashboard/config/config.json",
    '{"ui": {"size": 12}, "tags": ["c"], "collectors": [{"name": "new"}, {"name": "disk", "interval": 5}]}',
  );
  home.write("DD/skills/radio/config/config.json", '{"band": "FM", "web": "its own key"}');
  home.write("shop/.developer-dashboard.json", '{"_radio": {"band": "AM"}}');
  await home.git("shop", "init", "-q");
  assert.deepEqual(loadConfig(await home.runtime("shop")), {
    ui: { font: "mono", size: 12 },
    tags: ["c"],
    collectors: [{ name: "disk", command: "true", interval: 5 }, { name: "vpn" }, { name: "new" }],
    _radio: { band: "AM", web: "its own key" },
  });
});

Deno.test("config may hold comments, trailing commas, a mark and a __proto__ key", async () => {
  await using home = new Home();
  home.write(CONFIG, '\ufeff{\r\n // why\r\n "a": ["x,]",], /* b */ "__proto__": {"b": 1},\r\n}');
  const config = loadConfig(await home.runtime());
  assert.equal(JSON.stringify(config), '{"a":["x,]"],"__proto__":{"b":1}}');
  assert.equal({}.b, undefined);
});

const MISTAKES = [
  ['{\n  "a": 1\n  "b": 2\n}', /config\.json at line 3, column 3: comma expected/],
  ["[]", /config\.json: it must hold a JSON object/],
  [
    '{"collectors": [{"name": "a"}, {"name": "b", "interval": "soon"}]}',
    /collector "b": in .*config\.json, "interval" must be seconds, or a duration .*, not "soon"/,
  ],
  ['{"collectors": [{"command": "true"}]}', /"collectors\[0\]\.name" is missing/],
  ['{"path_aliases": {"x": 7}}', /"path_aliases\.x" must be text, not 7/],
];

Deno.test("a mistake in config is named by file, and by line or key", async () => {
  await using home = new Home();
  for (const [text, message] of MISTAKES) {
    home.write(CONFIG, text);
    const { code, stderr } = await home.run(["config", "show"]);
    assert.equal(code, 1);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /\n\s+at /);
  }
});

Deno.test("an edit keeps comments, big numbers and a symbolic link", async () => {
  await using home = new Home();
  const real = home.write("dotfiles/config.json", '{\n  // mine\n  "id": 9007199254740993\n}\n');
  Deno.symlinkSync(real, home.at("config.json"));
  assert.equal(
    editJsonFile(await home.runtime(), home.at("config.json"), () => [[["web", "port"], 80]]),
    true,
  );
  assert.equal(
    editJsonFile(await home.runtime(), home.at("config.json"), () => [[["web", "port"], 80]]),
    false,
  );
  assert.equal(
    home.read("dotfiles/config.json"),
    '{\n  // mine\n  "id": 9007199254740993,\n  "web": {\n    "port": 80\n  }\n}\n',
  );
  assert.ok(Deno.lstatSync(home.at("config.json")).isSymlink);
});
