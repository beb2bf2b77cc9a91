// Keeping digits makes parsing several times slower, so in a large file it is done for the
// selected value alone. This finds that value's text. The JSON must be known to be valid.
import type { Trail } from "../values.ts";

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const SPACE = 0x20;
const opens = (code: number) => code === 0x5b || code === 0x7b;
const closes = (code: number) => code === 0x5d || code === 0x7d;

/** The offset of the quote that closes the string at `start`. */
function closingQuote(text: string, start: number): number {
  let at = start + 1;
  for (let code; (code = text.charCodeAt(at)) !== QUOTE;) at += code === BACKSLASH ? 2 : 1;
  return at;
}

/** The offset of the comma or bracket that follows the value at `start`. */
function valueEnd(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) at = closingQuote(text, at);
    else if (opens(code)) depth++;
    else if (closes(code) ? depth-- === 0 : code === COMMA && depth === 0) return at;
  }
  return text.length;
}

function skipBlanks(text: string, start: number): number {
  let at = start;
  while (text.charCodeAt(at) <= SPACE) at++;
  return at;
}

export function sliceAt(text: string, trail: Trail): string {
  // A repeated key is entered each time, so its last value wins, as in `JSON.parse`.
  let found = "";

  function enter(start: number, level: number): number {
    let at = skipBlanks(text, start);
    if (level === trail.length || !opens(text.charCodeAt(at))) {
      const end = valueEnd(text, at);
      found = text.slice(at, end);
      return end;
    }
    const hasKeys = text[at] === "{";
    for (let index = 0; !closes(text.charCodeAt(at)); index++) {
      at = skipBlanks(text, at + 1);
      let key: string | number = index;
      if (hasKeys && text[at] === '"') {
        const keyEnd = closingQuote(text, at) + 1;
        key = JSON.parse(text.slice(at, keyEnd));
        at = text.indexOf(":", keyEnd) + 1;
      }
      at = key === trail[level] ? enter(at, level + 1) : valueEnd(text, at);
    }
    return skipBlanks(text, at + 1);
  }
  enter(0, 0);
  return found;
}
