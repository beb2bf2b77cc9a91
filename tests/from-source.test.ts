// `deno run -A main.ts` must work with nothing built.
import assert from "node:assert/strict";
import { dirname, join } from "../runtime/path.ts";
import { Home, ROOT } from "./support/home.ts";
import { eventually } from "./support/wait.ts";

/** Deno's own cache stays where it is, or the packages would be looked up again. */
function denoCache() {
  const { stdout } = new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).outputSync();
  return JSON.parse(new TextDecoder().decode(stdout)).denoDir;
}

Deno.test("from source, the web app, script hosts and TypeScript commands work", async () => {
  await using home = new Home(join(ROOT, "scripts", "dashboard"));
  home.env.PATH += `:${dirname(Deno.execPath())}`;
  home.env.DENO_DIR = denoCache();
  home.writeConfig({
    collectors: [{ name: "sum", lang: "ts", code: "print(6 * 7)", interval: 60 }],
  });
  home.write(
    "DD/dashboards/sum",
    "LANG: ts\n---\nHTML: <p>[% n %]</p>\n---\nCODE1: return { n: 5 };",
  );
  home.writeExecutable("DD/cli/hi.ts", 'import { print } from "dashboard";\nprint("hi");');
  assert.equal(await home.output(["hi"]), "hi");
  assert.match(await home.output(["page", "render", "sum"]), /<p>5<\/p>/);

  const url = await home.serve();
  const get = async (path) => await (await fetch(url + path)).text();
  assert.match(await get("/app/sum"), /<p>5<\/p>/);
  assert.match(await get("/system/assets/overview.css"), /#collectors/);
  await eventually(
    "the collector has run",
    async () => /"sum"} 42/.test(await get("/system/metrics")),
  );
  assert.match(await get("/system/overview"), /id="collector-sum"/);
});
