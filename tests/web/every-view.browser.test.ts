// The checks that every view must pass. A new view needs one line in `VIEWS`.
import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { join } from "../../runtime/path.ts";
import { browserTest, seriousAxeFindings } from "../support/browser.ts";
import { serveDemo } from "../support/demo.ts";
import { FIXTURES, type Home } from "../support/home.ts";
import { makeProject } from "../support/projects.ts";
import { eventually } from "../support/wait.ts";

const VIEWS = [
  "/system/overview",
  "/system/project?name=shop",
  "/system/collector?name=queue-depth",
  "/system/collector/edit",
  "/system/collector/edit?name=ci",
  "/system/search?q=release",
  "/system/inspect",
  "/app/api-dashboard",
  "/app/sql-dashboard",
  "/app/welcome",
  "/app/sampler",
  "/app/form",
  "/app/broken",
  "/app/broken/edit",
  "/system/pages/new",
  "/system/pages/history?id=sampler",
  "/system/pages/history?id=form",
];

const LOOKS = [["light", 1360], ["dark", 1360], ["light", 360]] as const;
/** A longer view only repeats its kinds of control. */
const MAX_TAB_STOPS = 100;
/** A date field is one element with several stops. */
const MAX_VISITS = 8;

/** Runs in the browser. Null once the focus has left the document. */
function visitFocus() {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  if (!element || element === document.body) return null;
  const { outlineStyle, boxShadow } = getComputedStyle(element);
  const hasCaret = element.matches("input, textarea, [contenteditable]");
  const isMarked = hasCaret || outlineStyle !== "none" || boxShadow !== "none";
  const visits = (Reflect.get(element, "visits") ?? 0) + 1;
  Reflect.set(element, "visits", visits);
  return { name: element.outerHTML.slice(0, 100), isMarked, visits };
}

/** Tab must never be trapped, and each stop must show that it has the focus. */
async function keyboardFindings(page: Page): Promise<string[]> {
  const findings: string[] = [];
  // The first round starts wherever the view put the focus, and the second at its top.
  for (let stops = 0, rounds = 0; stops < MAX_TAB_STOPS && rounds < 2; stops++) {
    await page.keyboard.press("Tab");
    const focus = await page.evaluate(visitFocus);
    if (!focus) rounds++;
    else if (focus.visits > MAX_VISITS) return [`Tab is trapped at ${focus.name}`];
    else if (!focus.isMarked) findings.push(`no sign of focus on ${focus.name}`);
  }
  return findings;
}

async function findingsIn(page: Page): Promise<string[]> {
  await eventually("it has loaded", async () => !await page.locator("[aria-busy=true]").count());
  const findings = await keyboardFindings(page);
  for (const [colorScheme, width] of LOOKS) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const found = await seriousAxeFindings(page);
    const needed = await page.evaluate(() => document.documentElement.scrollWidth);
    if (needed > width) found.push(`it is ${needed} px wide`);
    findings.push(...found.map((text) => `${colorScheme} at ${width} px: ${text}`));
  }
  await page.setViewportSize({ width: 1360, height: 800 });
  return [...new Set(findings)];
}

async function serveEverything(home: Home): Promise<string> {
  const sampler = Deno.readTextFileSync(join(FIXTURES, "pages/sampler.md"));
  await makeProject(home, "projects/shop");
  home.write("projects/shop/README.md", sampler);
  home.write("DD/dashboards/sampler.md", sampler.replace("Tag the", "Plan the"));
  home.write("DD/dashboards/broken", "TITLE: Broken\n---\nHTML: [% IF %]");
  const url = await serveDemo(home);
  await home.output(["page", "save", "sampler"], { input: sampler });
  const form = await home.output(["page", "new", "form", "A form", "--starter", "form"]);
  await home.output(["page", "save", "form"], { input: form });
  await home.output(["link", "add", "Docs", "https://docs.example.test/"]);
  const berths = `echo '[{"boat": "Tern", "length": 9}, {"boat": "Auk", "length": 12}]'`;
  await home.output(["collector", "add", "berths", "--command", berths]);
  return url;
}

browserTest("every view passes axe, the console, the keyboard and 360 px", async (scene, t) => {
  const { home, page, problems } = scene;
  const url = await serveEverything(home);
  const check = (name: string, open: () => Promise<unknown>, { isError = false } = {}) =>
    t.step(name, async () => {
      problems.length = 0;
      await open();
      // The browser logs the status of an error page itself.
      if (isError) problems.shift();
      assert.deepEqual([...await findingsIn(page), ...problems], []);
    });
  for (const path of VIEWS) await check(path, () => page.goto(url + path));

  const stranger = url.replace("127.0.0.1", "afar.test");
  await home.output(["auth", "add-user", "guest", "long enough"]);
  await check("not found", () => page.goto(`${url}/no/such/thing`), { isError: true });
  await check("login", () => page.goto(stranger), { isError: true });
  await check("continue", async () => {
    await page.evaluate((address) => location.assign(address), `${url}/app/form?name=you`);
    await page.getByRole("button", { name: "Continue" }).waitFor();
  });
});
