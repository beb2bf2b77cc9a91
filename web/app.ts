// The middleware that a request passes through before its route, in order.
import { Hono } from "hono";
import { isReservedPath } from "../core/pages/reserved-paths.ts";
import type { AppEnv } from "./context.ts";
import { answerFailure } from "./failures.ts";
import { requireAccess } from "./middleware/access.ts";
import { limitBody } from "./middleware/body-limit.ts";
import { securityHeaders } from "./middleware/headers.ts";
import { readHtmxHeaders } from "./middleware/htmx.ts";
import { identifyVisitor } from "./middleware/visitor.ts";
import { preferCustomRoute } from "./pages/custom-route.ts";
import { refuseCrossSite } from "./pages/foreign-link.ts";
import { ROUTES } from "./routes.ts";

export function createApp(): Hono<AppEnv> {
  const app = new Hono<AppEnv>();
  app.use(securityHeaders);
  app.use(refuseCrossSite);
  app.use(readHtmxHeaders);
  app.use(identifyVisitor);
  for (const { methods, path, access, handle } of ROUTES) {
    if (path !== "*" && !isReservedPath(path)) {
      app.on(methods, `/system${path}`, requireAccess(access), limitBody, handle);
      app.on(methods, path, preferCustomRoute);
    }
    // The last route takes every path, and so it must see every method too.
    app.on(path === "*" ? ["ALL"] : methods, path, requireAccess(access), limitBody, handle);
  }
  app.onError(answerFailure);
  return app;
}
