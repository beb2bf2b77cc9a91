import { HTTPException } from "hono/http-exception";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { Visitor, WebContext } from "./context.ts";

/** The lowest role that may use a route. An API key is a viewer on the paths that it lists. */
export type Access = "public" | "viewer" | "helper" | "admin";

/** Every route states who may use it, so that none is left open by mistake. */
export interface Route {
  methods: ("GET" | "POST" | "PUT" | "PATCH" | "DELETE")[];
  /** In Hono's syntax. */
  path: string;
  access: Access;
  /** A thrown `UserError` answers 400 with its message; see `refusal` for other statuses. */
  handle(c: WebContext): Response | Promise<Response>;
}

const ROLES_WITH: Record<Access, Visitor["role"][]> = {
  public: ["admin", "helper", "viewer", "key", "outsider"],
  viewer: ["admin", "helper", "viewer", "key"],
  helper: ["admin", "helper"],
  admin: ["admin"],
};

export function hasAccess(c: WebContext, access: Access): boolean {
  return ROLES_WITH[access].includes(c.get("visitor").role);
}

/** Thrown by a handler: a browser gets the error view, any other client the plain message. */
export function refusal(status: ContentfulStatusCode, message: string): HTTPException {
  return new HTTPException(status, { message });
}

/** Given headers at once, Deno encodes the body, and then again after the middleware adds its own. */
export function responseWith(body: BodyInit, headers: Record<string, string>): Response {
  const response = new Response(body);
  for (const [name, value] of Object.entries(headers)) response.headers.set(name, value);
  return response;
}

/**
 * Gives the function that declares routes under `prefix`, by default closed to viewers.
 * The handlers, and all behind them, are loaded when one is first used.
 */
export function workspaceRoute<Name extends string>(
  prefix: string,
  load: () => Promise<Record<Name, Route["handle"]>>,
  access: Access = "helper",
) {
  return (method: Route["methods"][0], name: string, handler: Name): Route => ({
    methods: [method],
    path: `${prefix}/${name}`,
    access,
    handle: async (c) => await (await load())[handler](c),
  });
}
