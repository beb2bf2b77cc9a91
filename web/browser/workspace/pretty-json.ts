// JSON is laid out as text. Parsed, its keys that are numbers would move to the front, a repeated
// key would go, and long numbers would lose digits.

const PIECE = /"[^"\\]*(?:\\.[^"\\]*)*"|[[{]\s*[\]}]|[[\]{},:]|\s+/g;
const MAX_INDENTED_DEPTH = 100;

/** Null for text that is not JSON. */
export function prettyJson(text: string): string | null {
  let depth = 0;
  const newLine = () => `\n${"  ".repeat(Math.min(depth, MAX_INDENTED_DEPTH))}`;
  function laidOut(piece: string): string {
    if (piece[0] === '"') return piece.includes("\\") ? JSON.stringify(JSON.parse(piece)) : piece;
    if (piece === "[" || piece === "{") depth++;
    if (piece === "]" || piece === "}") depth--;
    if (/^[[{,]$/.test(piece)) return piece + newLine();
    if (/^[\]}]$/.test(piece)) return newLine() + piece;
    return piece === ":" ? ": " : piece.replace(/\s+/, "");
  }
  try {
    JSON.parse(text);
    return text.replace(PIECE, laidOut);
  } catch {
    return null;
  }
}
