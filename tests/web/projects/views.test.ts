import assert from "node:assert/strict";
import { projectUrl } from "../../../core/projects/addresses.ts";
import { exists } from "../../../runtime/files/read.ts";
import { activityChart } from "../../../web/projects/activity.ts";
import { openApp } from "../../support/app.ts";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { Home } from "../../support/home.ts";
import { ask, logIn } from "../../support/http.ts";
import {
  addUpstream,
  commit,
  makeProject,
  startConflict,
  startServer,
} from "../../support/projects.ts";
import { eventually } from "../../support/wait.ts";

const MARKUP = `"><img src=x>`;

function reader(app) {
  return async (path: string): Promise<string> => await (await app.request(path)).text();
}

Deno.test("names of folders, branches, commits, files and links stay text", async () => {
  await using home = new Home();
  const folder = await makeProject(home, `src/${MARKUP}`);
  await home.git(folder, "checkout", "-qb", '"><img>');
  await commit(home, folder, MARKUP);
  home.write(`${folder}/${MARKUP}`, "");
  const links = {
    [MARKUP]: { url: `/app/${MARKUP}`, group: MARKUP },
    script: "javascript:alert(1)",
  };
  home.writeConfig({ links });
  await using app = await openApp(home);
  const read = reader(app);
  await eventually(
    "it is listed",
    async () => (await read("/system/overview")).includes("1 changed"),
  );
  for (const path of ["/system/overview", "/system/search?q=img", projectUrl(folder)]) {
    const html = await read(path);
    assert.ok(html.includes("&lt;img"), path);
    assert.doesNotMatch(html, /<img|javascript:/, path);
  }
});

Deno.test("a project's view shows its state, and runs none of its code even when trusted", async () => {
  await using home = new Home();
  const shop = await makeProject(home, "src/shop");
  await addUpstream(home, shop, "https://me:hunter22@git.example.test/shop.git");
  await startConflict(home, shop, "merge");
  home.write("src/shop/env.schema.json", '{"SET_HERE": {}, "NOT_SET": {}}');
  home.write("src/shop/.env", "SET_HERE=hunter22\n");
  home.write("src/shop/.env.pl", `open my $file, ">", "${home.at("ran")}";`);
  home.write("src/shop/.developer-dashboard/dashboards/notes", "TITLE: Shop notes");
  home.write("DD/config/trust.json", JSON.stringify({ folders: [shop] }));
  await makeProject(home, "not-listed");
  await using app = await openApp(home);

  const html = await reader(app)(projectUrl(shop));
  const expected = [
    "merge in progress, 1 conflict",
    "Another way",
    "NOT_SET",
    "Shop notes",
    'href="https://git.example.test/shop"',
    `href="vscode://file${shop}"`,
  ];
  assert.deepEqual(expected.filter((text) => !html.includes(text)), []);
  assert.doesNotMatch(html, /hunter22|SET_HERE/);
  assert.ok(!exists(home.at("ran")));
  assert.equal((await app.request(projectUrl(home.at("not-listed")))).status, 404);
});

Deno.test("a viewer sees links, but no project, port or secret address", async () => {
  await using home = new Home();
  await startConflict(home, await makeProject(home, "src/unannounced"), "rebase");
  home.writeConfig({
    links: { Wiki: "https://example.test", Key: "https://a:hunter22@example.test" },
  });
  const address = await home.serve();
  const marks = ["unannounced", "hunter22", "Wiki"];
  for (const [role, expected] of [["helper", marks], ["viewer", ["Wiki"]]]) {
    const headers = await logIn(home, address, role);
    for (const path of ["overview", "search"]) {
      await eventually(`the ${role} sees the ${path}`, async () => {
        const { text } = await ask(`${address}/system/${path}`, { headers });
        assert.deepEqual(marks.filter((mark) => text.includes(mark)), expected);
        return true;
      });
    }
    const { text } = await ask(`${address}/system/parts/board`, { headers });
    assert.equal(/unannounced|id="ports"/.test(text), role === "helper");
  }
});

Deno.test("the chart counts commits by the day, and leaves out older ones", () => {
  const at = (day: number, hour: number) => new Date(2030, 0, day, hour).getTime();
  const now = new Date(at(20, 9));
  const chart = activityChart([at(20, 8), at(20, 1), at(19, 23), at(7, 12), at(6, 12)], now);
  assert.equal(chart.label, "4 commits in 14 days");
  assert.deepEqual(chart.busy.match(/M\d+/g), ["M0", "M60", "M65"]);
  assert.equal(activityChart([at(1, 1)], now), null);
});

browserTest("the overview and a project's view follow the work as it happens", async (scene) => {
  const { home, page, problems } = scene;
  const tests = { name: "tests", each: "project", command: "echo 2 failed; false", interval: 3600 };
  home.writeConfig({ collectors: [tests] });
  await home.output(["init"]);
  await page.goto(await home.serve());
  await page.getByText("No projects found").waitFor();
  await page.getByText("Skills, aliases and layers").click();

  await Promise.all(["shop", "blog"].map((name) => makeProject(home, `src/${name}`)));
  home.write("src/shop/new", "");
  await using server = await startServer(home, "src/shop");
  const row = page.locator(".project", { hasText: "shop" });
  await row.getByText("1 changed").waitFor();
  await row.locator(`a[href="http://localhost:${server.port}/"]`).waitFor();
  await page.getByRole("link", { name: "1 uncommitted" }).click();
  await page.locator(".project", { hasText: "blog" }).waitFor({ state: "detached" });
  await home.output(["link", "add", "Runbook", "/app/welcome"]);
  await page.locator("#links").getByText("Runbook").waitFor();
  assert.ok(await page.getByText("Active layers").isVisible());

  await page.keyboard.press("Control+k");
  for (
    const [typed, kind] of [[`${server.port}`, "Port"], ["runbook", "Link"], ["shop", "Project"]]
  ) {
    await page.getByRole("combobox").fill(typed);
    await page.locator("#result-0", { hasText: kind }).waitFor();
  }
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Watch" }).click();
  await page.locator("#checks summary").getByText("2 failed").waitFor();
  await commit(home, "src/shop", "Made while the page was open");
  await page.getByText("Made while the page was open").waitFor();

  const view = page.url();
  await page.getByRole("link", { name: "Overview" }).click();
  await page.locator("#attention").getByText("shop · tests").waitFor();
  assert.equal(await page.title(), "(1 failing) Overview");
  for (const url of [page.url(), view]) {
    await page.goto(url);
    for (const [colorScheme, width] of [["dark", 1360], ["light", 360]]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      assert.deepEqual(await seriousAxeFindings(page), [], `${url} ${colorScheme}`);
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width);
    }
  }
  assert.deepEqual(problems, []);
});
