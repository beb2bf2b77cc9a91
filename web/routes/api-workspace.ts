import type * as Handlers from "../http-client/handlers.ts";
import type { Route } from "../route.ts";

/** The handlers are loaded when the workspace is first used. */
function route(method: Route["methods"][0], name: string, handler: keyof typeof Handlers): Route {
  return {
    methods: [method],
    path: `/system/http/${name}`,
    access: "helper",
    handle: async (c) => await (await import("../http-client/handlers.ts"))[handler](c),
  };
}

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
  route("POST", "send", "postSend"),
  route("POST", "cancel", "answerCancel"),
  route("POST", "curl", "postCurl"),
  route("GET", "pdf/:id", "getPdf"),
];
