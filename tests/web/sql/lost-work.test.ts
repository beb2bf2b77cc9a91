import assert from "node:assert/strict";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { openWorkspace, questionAfter, workspaceIn } from "./workspace.ts";

const PROFILES = "DD/config/sql-dashboard";
const REPORT = `${PROFILES}/queries/report.sql`;

browserTest("the SQL workspace loses no text", async ({ home, page, context }, t) => {
  for (const name of ["one", "two"]) {
    home.write(`${PROFILES}/${name}.json`, '{"driver": "sqlite", "file": ":memory:"}');
  }
  home.write(REPORT, "SELECT 'first'\r\n");
  const a = await openWorkspace(home, page);
  const b = workspaceIn(await context.newPage());
  await b.page.goto(page.url());
  const choose = (name) => page.getByLabel("Connection", { exact: true }).selectOption(name);
  const openReport = async (tab) => {
    await tab.button("Saved").click();
    await tab.button("report").click();
    await tab.editor.getByText("first").waitFor();
  };
  const save = async (tab) => {
    await tab.button("Save").click();
    await tab.dialog.getByRole("button", { name: "Save" }).dblclick();
  };

  await t.step("each tab keeps its own draft over a reload", async () => {
    await a.write("SELECT 'of a'");
    await b.write("SELECT 'of b'");
    await page.reload();
    assert.equal(await a.editor.textContent(), "SELECT 'of a'");
  });

  await t.step("text outlasts a switch of connection, and a password is not stored", async () => {
    for (const sql of ["ALTER ROLE a PASSWORD 's3cret'", "where must_reset_password = 1"]) {
      await a.write(sql);
      await choose("two");
      await choose("one");
      assert.equal(await a.editor.textContent(), sql);
      const stored = await page.evaluate("JSON.stringify([localStorage, sessionStorage])");
      assert.doesNotMatch(stored, /s3cret/);
    }
    await page.reload();
    assert.equal(await a.editor.textContent(), "where must_reset_password = 1");
  });

  await t.step("a saved query asks before it replaces unsaved text", async () => {
    await a.button("Saved").click();
    assert.match(await questionAfter(page, () => a.button("report").click()), /is not saved/);
    assert.equal(await a.editor.textContent(), "where must_reset_password = 1");
  });

  await t.step("the second tab to save a query is told, even after a reload", async () => {
    await openReport(a);
    await openReport(b);
    await a.write("SELECT 'of a'");
    await b.write("SELECT 'of b'");
    await save(a);
    await a.dialog.waitFor({ state: "hidden" });
    await b.page.reload();
    await save(b);
    await b.dialog.getByText("was changed elsewhere").waitFor();
    await b.dialog.getByText("SELECT 'of a'").waitFor();
    assert.equal(home.read(REPORT), "SELECT 'of a'");
    assert.deepEqual(await seriousAxeFindings(b.page), []);
    await b.button("Replace it").click();
    await b.dialog.waitFor({ state: "hidden" });
    assert.equal(home.read(REPORT), "SELECT 'of b'");
  });

  await t.step("a double click on Run runs once", async () => {
    let runs = 0;
    page.on("request", (request) => runs += Number(request.url().endsWith("/sql/run")));
    await a.untilRun(() => a.button("Run").dblclick());
    assert.deepEqual([runs, await a.grid()], [1, [["'of a'"], ["of a"]]]);
  });

  await t.step("a draft that the last release stored is opened", async () => {
    await page.evaluate(() => localStorage.setItem("sql-workspace:draft:two", '"SELECT 51"'));
    await choose("two");
    assert.equal(await a.editor.textContent(), "SELECT 51");
  });

  await t.step("the answers to Test and Save are in view in a small window", async () => {
    await page.setViewportSize({ width: 360, height: 420 });
    await a.button("New connection").click();
    await a.field("File").fill("~/absent.db");
    for (const [name, answer] of [["Test", "no such file"], ["Save", "There is already"]]) {
      await a.field("Name").fill(name === "Save" ? "one" : "three");
      await a.dialog.getByRole("button", { name }).click();
      const notice = a.dialog.getByRole("status").filter({ hasText: answer });
      const [box, frame] = [await notice.boundingBox(), await a.dialog.boundingBox()];
      assert.ok(box.y >= frame.y && box.y + box.height <= frame.y + frame.height, name);
    }
  });
});
