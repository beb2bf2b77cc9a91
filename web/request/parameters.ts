import type { WebContext } from "../context.ts";
import { type Content, readForm } from "./body.ts";

export type Parameters = Record<string, string>;

/** These hold base64, in which a `+` that was never escaped is a `+`, not a blank. */
const TOKEN_NAMES = ["token", "atoken"];

/** Later sources win, and so does the last of a repeated name. */
export function mergeParameters(...sources: string[]): Parameters {
  const pairs = sources.flatMap((source) => [...new URLSearchParams(source)]);
  return Object.fromEntries(pairs.map(([name, value]) => [
    name,
    TOKEN_NAMES.includes(name) ? value.replaceAll(" ", "+") : value,
  ]));
}

/** HTTP/2 has no `Host` header; there the URL carries it. */
export function hostOf(c: WebContext): string {
  return c.req.header("Host") ?? URL.parse(c.req.url)?.host ?? "";
}

export function queryOf(c: WebContext): string {
  const start = c.req.url.indexOf("?");
  return start < 0 ? "" : c.req.url.slice(start + 1);
}

export function parametersWith(c: WebContext, { form }: Content): Parameters {
  const sources = [queryOf(c), form ?? ""].filter(Boolean);
  return sources.length > 0 ? mergeParameters(...sources) : {};
}

/** The query, with a URL-encoded body laid over it. Any other body is passed over. */
export async function parametersOf(c: WebContext): Promise<Parameters> {
  return parametersWith(c, { form: c.req.method === "POST" ? await readForm(c) : undefined });
}

/** A form that was sent without our script wants a page in answer. */
export function isPlainForm(c: WebContext): boolean {
  return c.req.header("Accept")?.includes("text/html") ?? false;
}
