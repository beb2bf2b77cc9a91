// Writes the pictures in docs/images from fixtures/demo. With a folder as its argument, it writes
// every view there instead, in light, in dark and at a phone's width, for looking over. Names
// after the folder choose among the views.
import type { BrowserContextOptions } from "playwright-core";
import { readHistory } from "../core/collectors/store.ts";
import { listFolder } from "../runtime/files/read.ts";
import { join } from "../runtime/path.ts";
import { openBrowser } from "../tests/support/browser.ts";
import { serveDemo } from "../tests/support/demo.ts";
import { FIXTURES, Home, ROOT } from "../tests/support/home.ts";
import { eventually } from "../tests/support/wait.ts";
import { addDemoProjects } from "./demo-projects.ts";

interface Shot {
  name: string;
  path: string;
  /** Typed into Ctrl-K. */
  search?: string;
  /** Seen from another machine. */
  asStranger?: boolean;
}

const RUNS = 30;
const DESK = { width: 1360, height: 860 };

const LOOKS = {
  light: { colorScheme: "light", viewport: DESK },
  dark: { colorScheme: "dark", viewport: DESK },
  phone: { colorScheme: "light", viewport: { width: 360, height: 740 } },
} satisfies Record<string, BrowserContextOptions>;

const OVERVIEW = { name: "overview", path: "/system/overview" };
const WELCOME = { name: "welcome", path: "/app/welcome" };

const EVERY_VIEW: Shot[] = [
  OVERVIEW,
  WELCOME,
  { name: "project", path: "/system/project?name=api" },
  { name: "collector", path: "/system/overview?collector=staging" },
  { name: "palette", path: "/system/overview", search: "de" },
  { name: "search", path: "/system/search" },
  { name: "page", path: "/app/runbook" },
  { name: "editor", path: "/app/welcome/edit" },
  { name: "inspector", path: "/system/inspect" },
  { name: "api", path: "/app/api-dashboard" },
  { name: "sql", path: "/app/sql-dashboard" },
  { name: "error", path: "/no/such/thing" },
  { name: "login", path: "/", asStranger: true },
];

/** Runs each sample's collector until its chart is full. */
async function fillHistory(home: Home, address: string): Promise<void> {
  const runtime = await home.runtime();
  const names = listFolder(join(FIXTURES, "demo", "samples"));
  await Promise.all(names.map(async (name) => {
    const runs = () => readHistory(runtime, name).length;
    const isScheduledLater = name === "backup";
    if (!isScheduledLater) await eventually(`${name} has run`, runs);
    for (let done = runs(); done < RUNS; done = runs()) {
      const body = new URLSearchParams({ name });
      await fetch(`${address}/system/collectors/run`, { method: "POST", body });
      await eventually(`${name} has run again`, () => runs() > done);
    }
  }));
}

async function shoot(address: string, look: BrowserContextOptions, shots: Map<string, Shot>) {
  await using browser = await openBrowser(look);
  const { page } = browser;
  for (const [path, shot] of shots) {
    const origin = shot.asStranger ? address.replace("127.0.0.1", "demo.test") : address;
    await page.goto(origin + shot.path);
    if (shot.search) {
      await page.keyboard.press("Control+k");
      await page.keyboard.type(shot.search);
    }
    await eventually("it has loaded", async () => !await page.locator("[aria-busy=true]").count());
    await page.waitForTimeout(1000);
    await page.screenshot({ path, fullPage: !shot.search });
    console.log(path);
  }
}

await using home = new Home();
home.env.USER = "dev";
const address = await serveDemo(home);
await using _servers = await addDemoProjects(home);
await fillHistory(home, address);
await home.output(["projects"]);

const [folder, ...names] = Deno.args;
if (folder) {
  await home.output(["auth", "add-user", "guest", crypto.randomUUID()]);
  for (const [name, look] of Object.entries(LOOKS)) {
    const files = EVERY_VIEW.filter(({ name }) => names.length === 0 || names.includes(name)).map((
      shot,
    ) => [join(folder, `${shot.name}-${name}.png`), shot] as const);
    await shoot(address, look, new Map(files));
  }
} else {
  const only = (shot: Shot) => new Map([[join(ROOT, "docs", "images", `${shot.name}.png`), shot]]);
  await shoot(address, { ...LOOKS.dark, deviceScaleFactor: 1.5 }, only(OVERVIEW));
  await shoot(address, { ...LOOKS.light, deviceScaleFactor: 1.5 }, only(WELCOME));
}
