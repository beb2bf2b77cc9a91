import type { HtmxDetails } from "../../core/script-host/request-types.ts";
import { tryJson } from "../../runtime/json.ts";
import type { Middleware, WebContext } from "../context.ts";

function decodedOrNull(text: string): string | null {
  try {
    return decodeURIComponent(text);
  } catch {
    return null;
  }
}

/** htmx percent-encodes a value that a header cannot hold, and says so in a second header. */
function headerValue(c: WebContext, name: string): string | null {
  const value = c.req.header(name) || null;
  const isEncoded = value !== null && c.req.header(`${name}-URI-AutoEncoded`) === "true";
  return isEncoded ? decodedOrNull(value) : value;
}

function pathIfOurs(c: WebContext, address: string | null): string | null {
  const url = address === null ? null : URL.parse(address);
  if (!url || url.origin !== URL.parse(c.req.url)?.origin) return null;
  return url.pathname + url.search + url.hash;
}

function htmxDetails(c: WebContext): HtmxDetails | null {
  const historyRestoreRequest = c.req.header("HX-History-Restore-Request") === "true";
  if (c.req.header("HX-Request") !== "true" && !historyRestoreRequest) return null;
  const currentUrl = headerValue(c, "HX-Current-URL");
  return {
    boosted: c.req.header("HX-Boosted") === "true",
    currentUrl,
    currentUrlAbsPath: pathIfOurs(c, currentUrl),
    historyRestoreRequest,
    prompt: headerValue(c, "HX-Prompt"),
    target: headerValue(c, "HX-Target"),
    trigger: headerValue(c, "HX-Trigger"),
    triggerName: headerValue(c, "HX-Trigger-Name"),
    triggeringEvent: tryJson(headerValue(c, "Triggering-Event") ?? "") ?? null,
  };
}

export const readHtmxHeaders: Middleware = (c, next) => {
  c.set("htmx", htmxDetails(c));
  return next();
};
