import type { Route } from "../route.ts";

type Api = typeof import("./api.ts");
type Page = typeof import("./page.ts");
type Method = Route["methods"][number];

// The inspector is large and seldom asked for, so it loads with its first request.
function api(method: Method, path: string, name: keyof Api): Route {
  const handle: Route["handle"] = async (c) => (await import("./api.ts"))[name](c);
  return { methods: [method], path, access: "admin", handle };
}

function page(method: Method, path: string, name: keyof Page): Route {
  const handle: Route["handle"] = async (c) => (await import("./page.ts"))[name](c);
  return { methods: [method], path, access: "admin", handle };
}

export const inspectRoutes: Route[] = [
  api("GET", "/api/summary", "summary"),
  api("GET", "/api/report", "report"),
  api("GET", "/api/warnings", "warnings"),
  api("GET", "/api/sections/:name", "section"),
  api("POST", "/api/scan", "scan"),
  api("GET", "/api/export.json", "exportJson"),
  api("GET", "/api/export.html", "exportHtml"),
  page("GET", "/system/inspect", "shell"),
  page("POST", "/system/inspect/scan", "rescan"),
  page("GET", "/system/inspect/findings", "findings"),
  page("GET", "/system/inspect/diff", "diff"),
  page("GET", "/section/:name", "card"),
  page("POST", "/section/:name", "refreshedCard"),
];
