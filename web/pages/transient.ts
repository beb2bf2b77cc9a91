import { allowsTransient } from "../../core/pages/token.ts";
import type { WebContext } from "../context.ts";
import { hasAccess, refusal } from "../route.ts";

/** Refuses code that arrives with the request, unless the user has allowed that. */
export function requireTransient(c: WebContext): void {
  if (!hasAccess(c, "helper")) throw refusal(403, "Your account cannot run unsaved code.");
  if (allowsTransient(c.get("runtime").env)) return;
  throw refusal(
    403,
    "Unsaved pages and tokens are turned off. Save the page under a BOOKMARK id, " +
      "or set DEVELOPER_DASHBOARD_ALLOW_TRANSIENT_URLS=1.",
  );
}
