// Real Chromium, driven by Playwright.
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { findProgram } from "../../runtime/programs/find.ts";
import { Home } from "./home.ts";
import { testUnlessMissing } from "./needs.ts";

export const CHROMIUM = Deno.env.get("CHROMIUM") ??
  ["chromium", "chromium-browser", "google-chrome"]
    .map((name) => findProgram(name, Deno.env.toObject()))
    .find(Boolean) ??
  undefined;

/** Names under `.test` reach this machine without counting as local; no other name resolves. */
const HOSTS = "MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost";
export const CHROMIUM_ARGUMENTS = [
  "--disable-gpu",
  "--disable-quic",
  `--host-resolver-rules=${HOSTS}`,
];

export async function openBrowser(options: BrowserContextOptions = {}) {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: CHROMIUM_ARGUMENTS });
  const context = await browser.newContext({ ignoreHTTPSErrors: true, ...options });
  context.setDefaultTimeout(60_000);
  /** Console errors, uncaught exceptions and requests to other hosts, from every tab. */
  const problems: string[] = [];
  context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  context.on("weberror", (error) => problems.push(error.error().message));
  context.on("request", (request) => {
    const isLocal = /^(https?:\/\/(127\.0\.0\.1|localhost|[\w.]+\.test):|data:|blob:|chrome)/;
    if (!isLocal.test(request.url())) problems.push(`Request to ${request.url()}`);
  });
  const page = await context.newPage();
  return { context, page, problems, [Symbol.asyncDispose]: () => browser.close() };
}

type Scene = Awaited<ReturnType<typeof openBrowser>> & { home: Home };

/** A test with a fresh home and browser. `missing` names whatever else it needs and lacks. */
export function browserTest(
  name: string,
  test: (scene: Scene, t: Deno.TestContext) => Promise<void>,
  missing: string[] = [],
) {
  testUnlessMissing(CHROMIUM ? missing : ["chromium", ...missing], name, async (t) => {
    await using home = new Home();
    await using browser = await openBrowser();
    await test({ ...browser, home }, t);
  });
}

/** The serious and critical accessibility faults that axe-core finds in a page. */
export async function seriousAxeFindings(page: Page): Promise<string[]> {
  const { default: axe } = await import("axe-core");
  await page.evaluate(axe.source);
  const { violations }: import("axe-core").AxeResults = await page.evaluate("axe.run()");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.target).join(", ")}`);
}
