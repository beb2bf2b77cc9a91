// Most CSV follows its standard to the letter. Reading that needs no library, and csv-parse loads
// Node's `Buffer`, which takes longer than the rest of a small query.

/** A delimiter as it is written in a pattern with the `u` flag. */
export function delimiterPattern(delimiter: string): string {
  return `\\u{${delimiter.codePointAt(0)!.toString(16)}}`;
}

/** The quote that closes the one at `open`, or -1. A pattern would overflow on a long field. */
export function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at !== -1 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/** The rows, or null if a quote or a carriage return stands anywhere out of the ordinary. */
export function splitRegular(text: string, delimiter: string): string[][] | null {
  const stop = new RegExp(`${delimiterPattern(delimiter)}|\\r\\n|["\\r\\n]|$`, "gu");
  const rows: string[][] = [[]];
  for (let start = 0;; start = stop.lastIndex) {
    const isQuoted = text[start] === '"';
    const close = isQuoted ? closingQuote(text, start) : start;
    if (close === -1) return null;
    stop.lastIndex = isQuoted ? close + 1 : start;
    const { 0: mark, index: end } = stop.exec(text)!;
    if (mark === '"' || mark === "\r" || (isQuoted && end > close + 1)) return null;
    const cell = isQuoted
      ? text.slice(start + 1, close).replaceAll('""', '"')
      : text.slice(start, end);
    rows[rows.length - 1].push(cell);
    if (mark === "") return rows;
    if (mark !== delimiter) rows.push([]);
  }
}
