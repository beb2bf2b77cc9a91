// Lets a user's own route take over a built-in address.
import { type CustomRoute, customRoutes } from "../../core/pages/mod.ts";
import { explain } from "../../runtime/errors.ts";
import type { Middleware, WebContext } from "../context.ts";
import { followCustomRoute } from "../pages/custom-route.ts";
import { hasAccess } from "../route.ts";

/** A broken `routes.json` must not take the built-in addresses down with it. */
function usersRoute(c: WebContext): CustomRoute | undefined {
  try {
    return customRoutes(c.get("runtime")).find(({ path }) => path === c.req.path);
  } catch (error) {
    if (!explain(error)) throw error;
  }
}

/** Comes before the built-in route's access check, since the user's target has its own. */
export const preferCustomRoute: Middleware = async (c, next) => {
  const route = hasAccess(c, "viewer") ? usersRoute(c) : undefined;
  return route ? await followCustomRoute(c, route) : await next();
};
