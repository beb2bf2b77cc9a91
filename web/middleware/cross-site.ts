// The admin has no cookie to withhold, so a foreign page must be recognised by its own headers.
import { isLocalName, splitHost } from "../../core/auth/local-names.ts";
import type { WebContext } from "../context.ts";
import { hostOf } from "../request/parameters.ts";

function isOwnSource(c: WebContext, source: string): boolean {
  const url = URL.parse(source);
  if (!url || !/^https?:$/.test(url.protocol)) return false;
  if (url.host === hostOf(c).toLowerCase()) return true;
  // Another port of this machine is another program, which may be serving anybody's page.
  const port = url.port || (url.protocol === "https:" ? "443" : "80");
  return port === String(c.env.settings.port) &&
    isLocalName(splitHost(url.host).name, c.env.service.config());
}

export function isCrossSite(c: WebContext): boolean {
  const site = c.req.header("Sec-Fetch-Site");
  // No page can forge this; under no-referrer, our own forms come with "Origin: null".
  if (site === "same-origin") return false;
  const isMarkedForeign = site === "cross-site" || site === "same-site";
  if (!isMarkedForeign && (c.req.method === "GET" || c.req.method === "HEAD")) return false;
  const source = c.req.header("Origin") ?? c.req.header("Referer");
  return source === undefined ? isMarkedForeign : !isOwnSource(c, source);
}

/** A link on another site was followed in a whole tab, where that site cannot read the answer. */
export function isForeignLink(c: WebContext): boolean {
  return isCrossSite(c) && c.req.method === "GET" &&
    c.req.header("Sec-Fetch-Mode") === "navigate" && c.req.header("Sec-Fetch-Dest") === "document";
}
