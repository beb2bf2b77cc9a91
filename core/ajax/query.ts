import { percentEscape } from "../../runtime/text/escape.ts";

/** Values that are not text are written as JSON; undefined ones are left out. */
export function formatQuery(pairs: [string, unknown][]): string {
  return pairs.filter(([, value]) => value !== undefined).map(([name, value]) => {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return `${percentEscape(name)}=${percentEscape(text)}`;
  }).join("&");
}
