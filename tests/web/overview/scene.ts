// A collector whose result the test decides, and ways to reach the service as other visitors.
import type { Page } from "playwright-core";
import type { Home } from "../../support/home.ts";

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

export async function textAt(url: string, headers: HeadersInit = {}): Promise<string> {
  return await (await fetch(url, { headers })).text();
}

/** Makes a user, and gives the headers of a request of theirs through a proxy. */
export async function logIn(home: Home, address: string, username: string, role: string) {
  const password = "long enough";
  await home.output(["auth", "add-user", username, password, "--role", role]);
  const headers = { "X-Forwarded-For": "127.0.0.1" };
  const body = new URLSearchParams({ username, password });
  const answer = await fetch(`${address}/login`, {
    method: "POST",
    body,
    headers,
    redirect: "manual",
  });
  await answer.body?.cancel();
  return { ...headers, Cookie: answer.headers.get("Set-Cookie")!.split(";")[0] };
}
