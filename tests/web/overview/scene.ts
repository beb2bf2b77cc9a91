// A collector whose result the test decides.
import type { Page } from "playwright-core";
import type { Home } from "../../support/home.ts";
import { ask } from "../../support/http.ts";

/** Prints the file `site`, and fails while there is none. It runs once, then only when asked. */
export const SITE = {
  name: "site",
  command: "cat site",
  cwd: "home",
  interval: 3600,
  indicator: { label: "Shop" },
};

export function serveSite(home: Home, flags: string[] = []): Promise<string> {
  home.write("site", "all is well\n");
  home.writeConfig({ collectors: [SITE] });
  return home.serve(flags);
}

export async function breakSite(home: Home): Promise<void> {
  Deno.removeSync(home.at("site"));
  await home.output(["collector", "run", "site"]);
}

export function siteChip(page: Page, state: string) {
  return page.locator(`dashboard-bar .indicators [data-state=${state}]`, { hasText: "Shop" });
}

export function siteBadge(page: Page, state: string) {
  return page.locator(`#collector-site .badge[data-state=${state}]`);
}

export async function textAt(url: string, headers = {}): Promise<string> {
  return (await ask(url, { headers })).text;
}
