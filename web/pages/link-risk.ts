// A page with no code of its own can still make the browser call a handler as the visitor. These
// are the cases in which another site's link would decide that.
import { escapeHtml } from "../../runtime/text/escape.ts";

const INLINE_SCRIPT = /<script\b[^>]*>\s*[^\s<]|\sonload\s*=/i;
const LOADS_UNASKED = /hx-trigger\s*=\s*["']?[^"'>]*\b(load|every|revealed|intersect)\b/i;
const EMBEDS_HANDLER = /\ssrc\s*=\s*["']?\/ajax\b/i;
/** Where escaping for HTML does not keep a value from acting. */
const ACTIVE_PLACES =
  /<script\b[^]*?<\/script|\s(?:on\w+|(?:data-)?hx-[\w:.-]+|src|srcdoc|href|action)\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]+)/gi;

function callsHandlerAtOnce(html: string): boolean {
  const startsByItself = INLINE_SCRIPT.test(html) || LOADS_UNASKED.test(html);
  return EMBEDS_HANDLER.test(html) || (startsByItself && /\/ajax\b/.test(html));
}

function activePlaces(html: string): string[] {
  // A link whose path is the author's only waits to be pressed.
  const isPlainLink = (place: string) => /^\s(href|action)\s*=\s*["']?([/?#]|https?:)/i.test(place);
  return (html.match(ACTIVE_PLACES) ?? []).filter((place) => !isPlainLink(place));
}

/** `html` is what the page's own templates gave, and `values` are those of the link's query. */
export function letsLinkRunCode(html: string, values: string[]): boolean {
  const places = activePlaces(html);
  const acts = (value: string) => {
    const escaped = escapeHtml(value);
    const isRaw = /[<"']/.test(value) && html.includes(value);
    return isRaw || places.some((place) => place.includes(escaped));
  };
  return callsHandlerAtOnce(html) || values.filter(Boolean).some(acts);
}
