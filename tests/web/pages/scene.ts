// The app in this process, with some pages.
import { openApp } from "../../support/app.ts";
import type { Home } from "../../support/home.ts";

export async function openPages(home: Home, pages: Record<string, string | Uint8Array> = {}) {
  for (const [name, text] of Object.entries(pages)) home.write(`DD/dashboards/${name}`, text);
  const app = await openApp(home);
  const text = async (path: string, init?: RequestInit) => (await app.request(path, init)).text();
  return {
    ...app,
    text,
    /** A page with no document around it. */
    body: (id: string) => text(`/app/${id}`, { headers: { "HX-Request": "true" } }),
    post: (path: string, fields: Record<string, string>) =>
      app.request(path, {
        method: "POST",
        body: new URLSearchParams(fields),
        headers: { Accept: "application/json" },
      }),
  };
}
