import type { WebContext } from "../context.ts";

export type Parameters = Record<string, string>;

/** These hold base64, in which a `+` that was never escaped is a `+`, not a blank. */
const TOKEN_NAMES = ["token", "atoken"];

const FORM_TYPE = /^application\/x-www-form-urlencoded/i;

/** Later sources win, and so does the last of a repeated name. */
export function mergeParameters(...sources: string[]): Parameters {
  const pairs = sources.flatMap((source) => [...new URLSearchParams(source)]);
  return Object.fromEntries(pairs.map(([name, value]) => [
    name,
    TOKEN_NAMES.includes(name) ? value.replaceAll(" ", "+") : value,
  ]));
}

export function queryOf(c: WebContext): string {
  const start = c.req.url.indexOf("?");
  return start < 0 ? "" : c.req.url.slice(start + 1);
}

/** The query, with a URL-encoded body laid over it. */
export async function parametersOf(c: WebContext): Promise<Parameters> {
  const isForm = c.req.method === "POST" && FORM_TYPE.test(c.req.header("Content-Type") ?? "");
  const sources = [queryOf(c), isForm ? await c.req.text() : ""].filter(Boolean);
  return sources.length > 0 ? mergeParameters(...sources) : {};
}
