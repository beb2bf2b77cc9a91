// Walks every registered route as every kind of visitor. A new route fails this test until it is
// listed here, which takes a decision about who may ask for it.
import assert from "node:assert/strict";
import { ROUTES } from "../../web/routes.ts";
import { Home } from "../support/home.ts";
import { ask, askAsOtherAccount, FROM_AFAR, logIn, testWithOtherAccount } from "../support/http.ts";

const OPEN_TO = {
  anybody: ["GET /favicon.ico", "POST /login", "GET /system/assets/:name"],
  viewer: [
    "GET,POST,PUT,PATCH,DELETE *",
    "GET /",
    "GET,POST,PUT,PATCH,DELETE /ajax",
    "GET,POST,PUT,PATCH,DELETE /ajax/",
    "GET,POST,PUT,PATCH,DELETE /ajax/:file{.+}",
    "GET,POST /ajax/singleton/stop",
    "GET,POST /app/:id{.+}",
    "GET /apps",
    "GET /css/:name{.+}",
    "GET /js/:name{.+}",
    "GET /js/jquery-4.0.0.min.js",
    "GET /js/jquery.js",
    "GET /loading.webp",
    "GET /login",
    "GET /logout",
    "GET /others/:name{.+}",
    "GET /skill/:skill/bookmarks",
    "GET,POST /skill/:skill/bookmarks/:id{.+}",
    "GET /system/collector",
    "GET /system/events",
    "GET /system/metrics",
    "GET /system/overview",
    "GET /system/parts/board",
    "GET /system/parts/collector",
    "GET /system/parts/indicators",
    "GET /system/parts/page",
    "GET /system/parts/search",
    "GET /system/parts/listings",
    "GET /system/search",
    "GET /system/status",
  ],
  helper: [
    "POST /",
    "POST /action",
    "POST /app/:id{.+}/action/:name",
    "GET,POST /app/:id{.+}/edit",
    "GET /app/:id{.+}/source",
    "GET,POST /system/collector/edit",
    "POST /system/collector/try",
    "POST /system/collectors/disable",
    "POST /system/collectors/enable",
    "POST /system/collectors/remove",
    "POST /system/collectors/run",
    "POST /system/collectors/start",
    "POST /system/collectors/start-all",
    "POST /system/collectors/stop",
    "POST /system/links/add",
    "POST /system/links/remove",
    "POST /system/http/cancel",
    "GET,DELETE /system/http/collection",
    "GET,POST /system/http/collections",
    "POST /system/http/curl",
    "POST /system/http/edit",
    "GET,POST,DELETE /system/http/environment",
    "GET /system/http/environments",
    "GET /system/http/export",
    "POST /system/http/import",
    "GET /system/http/pdf/:id",
    "GET /system/http/request",
    "POST /system/http/run",
    "POST /system/http/send",
    "GET /system/http/view",
    "POST /system/pages/delete",
    "GET /system/pages/deleted",
    "GET /system/pages/history",
    "POST /system/pages/image",
    "GET,POST /system/pages/new",
    "POST /system/pages/rename",
    "POST /system/pages/restore",
    "GET /system/parts/project-board",
    "GET /system/parts/project-listings",
    "GET /system/parts/projects-revision",
    "POST /system/processes/restart",
    "POST /system/processes/start",
    "POST /system/processes/stop",
    "GET /system/project",
    "GET /system/project/log",
    "POST /system/sql/cancel",
    "GET,DELETE /system/sql/history",
    "GET,POST,DELETE /system/sql/profiles",
    "GET /system/sql/project-database",
    "GET /system/sql/queries",
    "GET,PUT,DELETE /system/sql/query",
    "POST /system/sql/run",
    "POST /system/sql/schema",
    "POST /system/sql/test",
    "GET /system/sql/view",
  ],
  admin: [
    "POST /system/project/unwatch",
    "POST /system/project/watch",
    "POST /system/worktrees/add",
    "POST /system/worktrees/remove",
    "GET /api/export.html",
    "GET /api/export.json",
    "GET /api/report",
    "POST /api/scan",
    "GET /api/sections/:name",
    "GET /api/summary",
    "GET /api/warnings",
    "GET,POST /section/:name",
    "GET /system/inspect",
    "GET /system/inspect/diff",
    "GET /system/inspect/findings",
    "POST /system/inspect/scan",
    "GET /system/parts/warnings",
  ],
};

const RANKS = ["anybody", "viewer", "helper", "admin"];

const REGISTERED = ROUTES.flatMap(({ methods, path }) => methods.map((verb) => `${verb} ${path}`));

function listedFor(rank) {
  return OPEN_TO[rank].flatMap((line) => {
    const [methods, path] = line.split(" ");
    return methods.split(",").map((verb) => `${verb} ${path}`);
  });
}

function rankNeededFor(route) {
  return RANKS.findIndex((rank) => listedFor(rank).includes(route));
}

/** The route with a name that nothing has in place of each parameter. */
function sample(route) {
  const [method, pattern] = route.split(" ");
  return { method, path: pattern.replace(/^\*$/, "/:any").replace(/:\w+(\{[^}]*\})?/g, "nothing") };
}

Deno.test("every route is listed with who may ask for it", () => {
  assert.deepEqual(RANKS.flatMap(listedFor).sort(), REGISTERED.toSorted());
});

Deno.test("every route lets in exactly those who are listed", async () => {
  await using home = new Home();
  const env = { DEVELOPER_DASHBOARD_ALLOW_TRANSIENT_URLS: "1", PATH: home.bin };
  const url = await home.serve([], { env });
  const visitors = [
    ["outsider", FROM_AFAR, 401],
    ["viewer", await logIn(home, url, "viewer"), 403],
    ["helper", await logIn(home, url, "helper"), 403],
    ["admin", {}],
  ];
  const crossSite = { Origin: "http://stranger.example:81", "Sec-Fetch-Site": "cross-site" };
  // Logging out removes the user, and logging in with no password is refused for anybody.
  const ordered = [...REGISTERED.filter((route) => route !== "GET /logout"), "GET /logout"];
  for (const route of ordered) {
    const { method, path } = sample(route);
    const send = (headers) => ask(url + path, { method, headers, headOnly: true });
    for (const [rank, [name, headers, refusal]] of visitors.entries()) {
      assert.equal((await send({ ...headers, ...crossSite })).status, 403, `${route}, cross-site`);
      if (route === "POST /login") continue;
      const { status, headers: answered } = await send(headers);
      const label = `${route} as ${name} gave ${status}`;
      assert.equal(answered["x-content-type-options"], "nosniff", label);
      if (rank < rankNeededFor(route)) assert.equal(status, refusal, label);
      else assert.ok(status < 500 && status !== 401 && status !== 403, label);
    }
  }
});

testWithOtherAccount("another local account is an outsider", async () => {
  await using home = new Home();
  const env = { DEVELOPER_DASHBOARD_ALLOW_TRANSIENT_URLS: "1", PATH: home.bin };
  const url = await home.serve([], { env });
  for (const route of REGISTERED.filter((route) => route !== "POST /login")) {
    const { method, path } = sample(route);
    const { status } = await askAsOtherAccount(url + path, { method });
    const label = `${route} gave ${status}`;
    if (rankNeededFor(route) > 0) assert.equal(status, 401, label);
    else assert.ok(status >= 200 && status < 500, label);
  }
});
