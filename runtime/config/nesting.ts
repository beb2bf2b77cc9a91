/** Much of what reads a parsed value calls itself for each level, and would run out of stack. */
export const MAX_JSON_DEPTH = 500;

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return at;
}

function endOfComment(text: string, start: number): number {
  const closing = { "/": "\n", "*": "*/" }[text[start + 1]];
  if (!closing) return start;
  const at = text.indexOf(closing, start + 2);
  return at < 0 ? text.length : at + closing.length - 1;
}

/** Where JSON text, which may hold comments, first nests too deeply; null if it never does. */
export function tooDeepAt(text: string): number | null {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === '"') at = endOfString(text, at);
    else if (sign === "/") at = endOfComment(text, at);
    else if (sign === "]" || sign === "}") depth = Math.max(0, depth - 1);
    else if ((sign === "[" || sign === "{") && ++depth > MAX_JSON_DEPTH) return at;
  }
  return null;
}

/** About how many values JSON text holds. Each takes far more memory than its few characters. */
export function countValues(text: string): number {
  let count = 1;
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === '"') at = endOfString(text, at);
    else if (sign === "," || sign === "[" || sign === "{") count++;
  }
  return count;
}
