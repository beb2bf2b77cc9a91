import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import type { AppEnv, WebContext } from "./context.ts";
import { answerFailure } from "./failures.ts";
import { isCrossSite } from "./middleware/cross-site.ts";
import { htmxDetails } from "./middleware/htmx.ts";
import { identify, unauthorized } from "./middleware/visitor.ts";
import { customRoute } from "./pages/custom-route.ts";
import { hasAccess, refusal, type Route } from "./route.ts";
import { ROUTES } from "./routes.ts";

const MAX_BODY_MB = 32;

const limitBody = bodyLimit({
  maxSize: MAX_BODY_MB << 20,
  onError() {
    throw refusal(413, `A request may hold at most ${MAX_BODY_MB} MB.`);
  },
});

/** What every request passes before its route's handler sees it. */
async function guard(route: Route, c: WebContext): Promise<Response> {
  const { forwarded, service } = c.env;
  if (!forwarded && isCrossSite(c)) return c.body(null, 403);
  c.set("runtime", service.runtime());
  c.set("htmx", htmxDetails(c));
  c.set("visitor", forwarded?.visitor ?? identify(c));
  if (!hasAccess(c, route.access)) return unauthorized(c);
  if (c.req.method !== "GET") await limitBody(c, () => Promise.resolve());
  return await route.handle(c);
}

export function createApp(): Hono<AppEnv> {
  const app = new Hono<AppEnv>();
  for (const route of ROUTES) {
    if (route === customRoute) continue;
    app.on(route.methods, route.path, (c) => guard(route, c));
  }
  // As a second match of every request, the catch-all would cost each a chain of handlers.
  app.notFound((c) => guard(customRoute, c).catch((error) => answerFailure(error, c)));
  app.onError(answerFailure);
  return app;
}
