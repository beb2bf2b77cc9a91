import type { Route } from "../route.ts";
import type * as Handlers from "../sql/handlers.ts";

/** The handlers, and the drivers behind them, are loaded when the workspace is first used. */
function route(method: Route["methods"][0], name: string, handler: keyof typeof Handlers): Route {
  return {
    methods: [method],
    path: `/system/sql/${name}`,
    access: "helper",
    handle: async (c) => await (await import("../sql/handlers.ts"))[handler](c),
  };
}

export const sqlWorkspaceRoutes: Route[] = [
  route("GET", "view", "showView"),
  route("GET", "profiles", "getProfiles"),
  route("POST", "profiles", "postProfile"),
  route("DELETE", "profiles", "removeProfile"),
  route("POST", "test", "testProfile"),
  route("POST", "schema", "postSchema"),
  route("POST", "run", "postRun"),
  route("POST", "cancel", "postCancel"),
  route("GET", "queries", "getQueries"),
  route("GET", "query", "getQuery"),
  route("PUT", "query", "putQuery"),
  route("DELETE", "query", "removeQuery"),
  route("GET", "history", "getHistory"),
  route("DELETE", "history", "removeHistory"),
];
