// Most CSV follows its standard to the letter. Reading that needs no library, and csv-parse loads
// Node's `Buffer`, which takes longer than the rest of a small query.

/** A delimiter as it is written in a pattern with the `u` flag. */
export function delimiterPattern(delimiter: string): string {
  return `\\u{${delimiter.codePointAt(0)!.toString(16)}}`;
}

/** The rows, or null if a quote or a carriage return stands anywhere out of the ordinary. */
export function splitRegular(text: string, delimiter: string): string[][] | null {
  const between = delimiterPattern(delimiter);
  const content = `"([^"]*(?:""[^"]*)*)"|([^"\\r\\n${between}]*)`;
  const field = new RegExp(`(?:${content})(${between}|\\r?\\n|$)`, "uy");
  const rows: string[][] = [[]];
  for (let match = field.exec(text); match; match = field.exec(text)) {
    const [, quoted, plain, end] = match;
    rows[rows.length - 1].push(plain ?? quoted.replaceAll('""', '"'));
    if (end === "") return rows;
    if (end !== delimiter) rows.push([]);
  }
  return null;
}
