// The SQL workspace as a user works it.
import type { Page } from "playwright-core";
import type { Home } from "../../support/home.ts";

export async function openWorkspace(home: Home, page: Page) {
  await home.output(["init"]);
  home.write(".env", "DATABASE_URL=mysql://app:hunter3@project.example.test/app");
  const url = await home.serve();
  await page.goto(`${url}/app/sql-dashboard`);
  return { url, ...workspaceIn(page) };
}

/** Does something that asks a question, and answers no. */
export async function questionAfter(page: Page, action: () => Promise<void>): Promise<string> {
  page.removeAllListeners("dialog");
  const asked = page.waitForEvent("dialog").then((box) => box.dismiss().then(() => box.message()));
  const [question] = await Promise.all([asked, action()]);
  page.on("dialog", (box) => box.accept());
  return question;
}

export function workspaceIn(page: Page) {
  page.on("dialog", (box) => box.accept());
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const editor = page.getByRole("textbox", { name: "SQL" });
  const results = page.getByRole("region", { name: "Results" });
  const dialog = page.getByRole("dialog");
  const write = async (sql: string) => {
    await editor.click();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(sql);
  };
  /** Does something that runs a script, and waits until its answer is shown. */
  const untilRun = async (action: () => Promise<void>) => {
    await Promise.all([page.waitForResponse("**/system/sql/run"), action()]);
    await page.locator(".results:not([data-running])").waitFor();
  };
  return {
    page,
    button,
    editor,
    results,
    dialog,
    write,
    untilRun,
    field: (label: string) => dialog.getByLabel(new RegExp(`^\\s*${label}`)),
    async run(sql: string) {
      await write(sql);
      await untilRun(() => button("Run").click());
    },
    grid: () =>
      results.locator("tr").evaluateAll((rows) =>
        rows.map((row) => [...row.children].slice(1).map((cell) => cell.textContent))
      ),
    async exported(format: string) {
      const saved = page.waitForEvent("download");
      await button(`Export ${format}`).click();
      return await Deno.readTextFile(await (await saved).path());
    },
  };
}
