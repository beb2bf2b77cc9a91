import assert from "node:assert/strict";
import { LOGIN, STAGING, startMock } from "../../core/http/support.ts";
import { browserTest, seriousAxeFindings } from "../../support/browser.ts";
import { eventually } from "../../support/wait.ts";
import { button, entry, field, openWorkspace, send } from "./support.ts";

const PASSWORD = "correct-horse";

browserTest("a collection logs in through a script, and its tests pass", async (scene, t) => {
  await using mock = startMock();
  const { page, home, problems } = scene;
  const answers = [];
  page.on("response", (response) => answers.push(response.text().catch(() => "")));
  await openWorkspace(scene);
  const dialog = page.getByRole("dialog");
  const response = page.getByRole("region", { name: "Response" });

  await t.step("the environment is imported, chosen and edited", async () => {
    await page.getByLabel("Import", { exact: true }).setInputFiles(LOGIN);
    await button(page, "Done").click();
    await page.getByLabel("Import", { exact: true }).setInputFiles(STAGING);
    await field(dialog, "Value of the variable").first().fill(mock.url);
    assert.deepEqual(await seriousAxeFindings(page), []);
    await button(dialog, "Save").click();
    await dialog.waitFor({ state: "hidden" });
    assert.equal(await page.getByRole("combobox", { name: "Environment" }).inputValue(), "Staging");
    assert.ok(home.read("DD/config/api-environments/Staging.json").includes(PASSWORD));
  });

  await t.step("with scripts off, the response says so", async () => {
    await entry(page, "Account/Profile").click();
    await page.getByRole("switch", { name: "Run scripts" }).uncheck();
    await field(page, "baseUrl").waitFor();
    await send(page);
    await response.getByText("401 Unauthorized").waitFor();
    await response.getByText("2 scripts did not run").waitFor();
  });

  await t.step("with scripts on, one request logs in and is tested", async () => {
    await page.getByRole("switch", { name: "Run scripts" }).check();
    await send(page);
    await button(page, "2 of 2 tests passed").click();
    await response.getByText("It is the user who logged in").waitFor();
    assert.equal(await field(page, "token").inputValue(), "");
    await button(page, "Request Details").click();
    await response.getByText("Bearer [REDACTED]").waitFor();
  });

  await t.step("a folder run keeps the login, and shows each test", async () => {
    await button(page, "Run Account").click();
    await button(dialog, "Start").click();
    await dialog.getByText("2 requests, none failed; 3 of 3 tests passed").waitFor();
    await dialog.getByText("An unknown path is not found").waitFor();
    assert.equal(mock.seen.filter(({ path }) => path === "/login").length, 1);
    assert.deepEqual(await seriousAxeFindings(page), []);
    await button(dialog, "Close").click();
    assert.ok((await Promise.all(answers)).every((text) => !text.includes(PASSWORD)));
  });

  await t.step("a wrong password fails the script, by its name", async () => {
    await button(page, "Clear session").click();
    await button(page, "Edit environment").click();
    await dialog.getByPlaceholder("Hidden").fill("wrong");
    await button(dialog, "Save").click();
    await button(page, "Run all").click();
    await button(dialog, "Start").click();
    await dialog.getByText('script of "Login" failed: The login answered 401').first().waitFor();
    await button(dialog, "Close").click();
  });

  await t.step("the choices outlast a reload", async () => {
    await page.reload();
    assert.ok(await page.getByRole("switch", { name: "Run scripts" }).isChecked());
    assert.equal(await field(page, "URL").inputValue(), `${mock.url}/profile`);
    await button(page, "Edit environment").click();
    await button(dialog, "Delete").click();
    await button(page.getByRole("dialog", { name: "Delete Staging?" }), "Delete").click();
    await page.getByPlaceholder("needs a value").first().waitFor();
  });
  assert.deepEqual(problems, []);
});

browserTest("a pasted curl command is a request, and a run can be stopped", async (scene) => {
  await using mock = startMock();
  const { page, context, home, problems } = scene;
  const item = ["orders", "never", "png"].map((name) => ({ name, request: `${mock.url}/${name}` }));
  home.write("DD/config/api-dashboard/Slow.json", JSON.stringify({ item }));
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await openWorkspace(scene);
  const command = `curl '${mock.url}/echo?a=1' \\\n  -u ann:pw --json '{"n": 1}'`;
  await page.evaluate((text) => navigator.clipboard.writeText(text), command);
  await field(page, "URL").press("ControlOrMeta+v");
  await send(page);
  const [{ method, path, headers, body }] = mock.seen;
  assert.deepEqual(
    [method, path, headers.authorization, body],
    ["POST", "/echo?a=1", `Basic ${btoa("ann:pw")}`, '{"n": 1}'],
  );

  await button(page, "Run all").click();
  await button(page, "Start").click();
  await eventually("the run is waiting", () => mock.seen.at(-1).path === "/never");
  await button(page, "Stop").click();
  await page.getByText("2 requests, 1 failed").waitFor();
  await page.getByText("The run was stopped").waitFor();
  assert.deepEqual(problems, []);
});
