import { type Route, workspaceRoute } from "../route.ts";

const route = workspaceRoute("/system/http", () => import("./handlers.ts"));

export const apiWorkspaceRoutes: Route[] = [
  route("GET", "view", "showView"),
  route("GET", "collections", "getCollections"),
  route("POST", "collections", "postCollection"),
  route("GET", "collection", "getOutline"),
  route("DELETE", "collection", "removeCollection"),
  route("POST", "edit", "postEdit"),
  route("POST", "import", "postImport"),
  route("GET", "export", "getExport"),
  route("GET", "request", "getRequest"),
  route("GET", "environments", "getEnvironments"),
  route("GET", "environment", "getEnvironment"),
  route("POST", "environment", "postEnvironment"),
  route("DELETE", "environment", "removeEnvironment"),
  route("POST", "send", "postSend"),
  route("POST", "run", "postRun"),
  route("POST", "cancel", "answerCancel"),
  route("POST", "curl", "postCurl"),
  route("GET", "pdf/:id", "getPdf"),
];
