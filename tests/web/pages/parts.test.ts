import assert from "node:assert/strict";
import { loadConfig } from "../../../runtime/config/load.ts";
import { cellText, jsonAt, tableOf } from "../../../web/pages/parts/json.ts";
import { renderPart } from "../../../web/pages/parts/render.ts";
import { Home } from "../../support/home.ts";
import { makeProject } from "../../support/projects.ts";
import { openPages } from "./scene.ts";

const REPORT = {
  state: "warn",
  values: { depth: { value: 4.5, unit: "m" }, boats: 3 },
  berths: [{ name: "<Tern>", length: 9 }, { name: "Auk", flag: "NO" }],
};

Deno.test("each part shows what is stored, or why it cannot", async () => {
  await using home = new Home();
  home.write("report", JSON.stringify(REPORT));
  home.writeConfig({
    collectors: [
      { name: "port", command: "cat report", cwd: "home", format: "json" },
      { name: "idle", command: "true" },
    ],
    links: { Docs: { url: "https://docs.test/", group: "work" }, Radio: "https://radio.test/" },
  });
  await home.output(["collector", "run", "port"]);
  await makeProject(home, "projects/shop");
  await using app = await openPages(home);
  const expected: [string, RegExp][] = [
    ["state('port')", /data-state="warn">port: warn</],
    ["value('port')", />4\.5 m</],
    ["value('port', 'boats')", />3</],
    ["value('port', 'berths.0.name')", />&lt;Tern&gt;</],
    ["chart('port', 'boats')", /Recent values, from 3 to 3/],
    ["output('port')", /<pre [^>]*>\{&quot;state/],
    ["table('port', 'berths')", /name<.*length<.*flag<[^]*&lt;Tern&gt;[^]*<td><\/td><td>NO</],
    ["links('work')", /^(?![^]*Radio)[^]*href="https:\/\/docs\.test\/"/],
    ["projects", /<b>shop<\/b>[^]*main/],
    ["value('idle')", /idle has not run yet/],
    ["state('prot')", /Did you mean port\?/],
    ["table('port', 'docks')", /has no &quot;docks&quot;/],
    ["chart", /Name a collector/],
  ];
  for (const [call, pattern] of expected) {
    home.write("DD/dashboards/start.md", `[% dashboard.${call} %]`);
    assert.match(await app.body("start"), pattern, call);
  }
});

Deno.test("a viewer's parts hold no secret, and the owner's are whole", async () => {
  await using home = new Home();
  home.write("DD/.env", "PAY_TOKEN=zqxcanarywvu");
  const command = 'echo "{\\"message\\": \\"$PAY_TOKEN\\", \\"rows\\": [\\"$PAY_TOKEN\\"]}"';
  home.writeConfig({ collectors: [{ name: "pay", command, format: "json" }] });
  await home.output(["collector", "run", "pay"]);
  const runtime = await home.runtime();
  for (const kind of ["state", "collectors", "value", "output", "table"]) {
    const query = { kind, name: "pay", path: kind === "table" ? "rows" : undefined };
    const shownTo = (isViewer) =>
      renderPart({ runtime, config: loadConfig(runtime), isViewer }, query);
    assert.match(await shownTo(false), /zqxcanarywvu/, kind);
    assert.match(await shownTo(true), /^(?![^]*zqx)[^]*REDACTED/, kind);
  }
});

Deno.test("a table takes an object, a list or JSON lines, and keeps long numbers", () => {
  const rowsOf = (text: string) => tableOf(jsonAt("x", text)).rows;
  assert.deepEqual(rowsOf('{"a": 1.10, "b": [1]}'), [["a", "1.10"], ["b", "[1]"]]);
  assert.deepEqual(rowsOf('{"a": 1}\r\n{"a": null}\r\n'), [["1"], [""]]);
  assert.equal(cellText(jsonAt("x", "[9007199254740993]", "0")), "9007199254740993");
  assert.equal(tableOf(Array(600).fill(1)).leftOut, 100);
  assert.throws(() => jsonAt("x", "up 3 days"), /x did not print JSON/);
});
