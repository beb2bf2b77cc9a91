import { ownValue } from "../../runtime/json.ts";

const PLAIN = "text/plain";
const NAMED: Record<string, string> = {
  html: "text/html",
  json: "application/json",
  js: "application/javascript",
  xml: "application/xml",
  xslt: "application/xml",
};

/** The media type for a request's `type` parameter. */
export function contentTypeOf(type = ""): string {
  if (type.includes("/") && /^[ -~]+$/.test(type)) return type;
  return `${ownValue(NAMED, type) ?? PLAIN}; charset=utf-8`;
}

export function isUtf8Text(contentType: string): boolean {
  const charset = /charset="?([\w-]+)/i.exec(contentType)?.[1];
  if (charset) return /^utf-?8$/i.test(charset);
  return /^text\/|[/+](json|xml|javascript)\s*(;|$)/i.test(contentType);
}
