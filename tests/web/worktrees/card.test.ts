import assert from "node:assert/strict";
import { projectUrl } from "../../../core/projects/addresses.ts";
import { exists } from "../../../runtime/files/read.ts";
import { openApp } from "../../support/app.ts";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { Home } from "../../support/home.ts";
import { commit, makeProject } from "../../support/projects.ts";
import { eventually } from "../../support/wait.ts";

Deno.test("the overview lists worktrees under their main checkout", async () => {
  await using home = new Home();
  home.env.GIT_COMMITTER_DATE = "2020-01-01T00:00:00Z";
  await makeProject(home, "src/shop");
  await home.git("src/shop", "worktree", "add", "-q", "../cart");
  home.env.GIT_COMMITTER_DATE = "2021-01-01T00:00:00Z";
  await makeProject(home, "src/blog");
  home.write("src/cart/edited", "");
  await using app = await openApp(home);
  async function rows(query = "") {
    const html = await (await app.request(`/system/overview${query}`)).text();
    const found = html.matchAll(/<li class="project( nested)?"[^]*?<a [^>]*>(\w+)/g);
    return Array.from(found, ([, nested, name]) => (nested ? "- " : "") + name);
  }
  await eventually("all are read", async () => (await rows()).length === 3);
  assert.deepEqual(await rows(), ["shop", "- cart", "blog"]);
  assert.deepEqual(await rows("?projects=dirty"), ["cart"]);
});

browserTest("a project's view adds and removes a worktree", async ({ home, page }) => {
  const shop = await makeProject(home, "src/shop");
  const url = await home.serve();
  await page.goto(url + projectUrl(shop));
  const field = page.getByLabel("Branch of the new worktree");
  await field.fill("fix/cart");
  await field.blur();
  await commit(home, shop, "Drawn while the name is typed");
  await page.locator("#commits").getByText("Drawn while").waitFor();
  await page.getByLabel("Add a worktree").dblclick();
  await page.getByRole("link", { name: "fix/cart" }).waitFor();
  assert.equal(await field.inputValue(), "");
  await page.getByRole("link", { name: "fix/cart" }).click();
  await page.getByRole("heading", { name: "shop-fix-cart" }).waitFor();

  const notes = home.write("src/shop-fix-cart/notes", "");
  await page.getByText("Remove…").click();
  assert.deepEqual(await seriousAxeFindings(page), []);
  await page.getByRole("button", { name: "Remove worktree" }).click();
  await page.getByRole("alert").getByText("1 untracked file (notes)").waitFor();
  Deno.removeSync(notes);
  await page.getByRole("button", { name: "Remove worktree" }).click();
  await page.waitForURL(url + projectUrl(shop));
  assert.equal(exists(home.at("src/shop-fix-cart")), false);
});
