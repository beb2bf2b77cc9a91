import { type Route, workspaceRoute } from "../route.ts";

const route = workspaceRoute("/system/sql", () => import("./handlers.ts"));

export const sqlWorkspaceRoutes: Route[] = [
  route("GET", "view", "showView"),
  route("GET", "profiles", "getProfiles"),
  route("POST", "profiles", "postProfile"),
  route("DELETE", "profiles", "removeProfile"),
  route("GET", "project-database", "getProjectDatabase"),
  route("POST", "test", "testProfile"),
  route("POST", "schema", "postSchema"),
  route("POST", "run", "postRun"),
  route("POST", "cancel", "answerCancel"),
  route("GET", "queries", "getQueries"),
  route("GET", "query", "getQuery"),
  route("PUT", "query", "putQuery"),
  route("DELETE", "query", "removeQuery"),
  route("GET", "history", "getHistory"),
  route("DELETE", "history", "removeHistory"),
];
