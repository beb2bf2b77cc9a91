import { type CustomRoute, customRoutes } from "../../core/pages/custom-routes.ts";
import { attempt, messageOf } from "../../runtime/errors.ts";
import type { Middleware, WebContext } from "../context.ts";
import { forward } from "../request/forward.ts";
import { queryOf } from "../request/parameters.ts";
import { hasAccess, refusal, type Route } from "../route.ts";

function routeFor(c: WebContext) {
  try {
    return customRoutes(c.get("runtime")).find(({ path }) => path === c.req.path);
  } catch (error) {
    throw refusal(500, messageOf(error));
  }
}

function followCustomRoute(c: WebContext, route: CustomRoute) {
  const [path, ownQuery] = route.to.split("?");
  const type = route.type && `type=${encodeURIComponent(route.type)}`;
  const query = [type, ownQuery, queryOf(c)].filter(Boolean).join("&");
  return forward(c, query ? `${path}?${query}` : path);
}

/** Matches every path, so it comes last. See `preferCustomRoute` for built-in addresses. */
export const customRoute: Route = {
  methods: ["GET", "POST", "PUT", "PATCH", "DELETE"],
  path: "*",
  access: "viewer",
  handle(c) {
    const route = routeFor(c);
    if (!route) throw refusal(404, `Nothing is served at ${c.req.path}.`);
    return followCustomRoute(c, route);
  },
};

/**
 * Lets a user's own route take over a built-in address. It comes before the built-in route's access
 * check, since the user's target has its own. A broken `routes.json` takes over nothing.
 */
export const preferCustomRoute: Middleware = async (c, next) => {
  const routes = hasAccess(c, "viewer") ? attempt(() => customRoutes(c.get("runtime"))) : [];
  const route = routes?.find(({ path }) => path === c.req.path);
  return route ? await followCustomRoute(c, route) : await next();
};
