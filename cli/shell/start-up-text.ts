// Finds, adds and removes our line in the text of a shell's start-up file.

/** One shell word, quoted or not, that ends in our name. */
const EXECUTABLE = String.raw`(?:'.*(?:dashboard|d2)'|"?[^\s;&|]*\b(?:dashboard|d2)"?)`;
const CALL = String.raw`${EXECUTABLE} shell\b[\w =-]*`;
const STORED = String.raw`test -O (?<file>.+) && (?:\.|source) \k<file> \|\| `;
const LOAD = String.raw`eval "\$\(${CALL}\)"|source <\(${CALL}\)|${CALL}\| *source`;
const WHOLE_LINE = new RegExp(String.raw`^(\s*)(?:${STORED})?(?:${LOAD})(\s*(?:#.*)?\s*)$`);
const MENTION = /^[^#]*\b(?:dashboard|d2)["']? shell\b.*(?:\)|`|\| *source)/;
const ALIAS = /^\s*alias\b/;
const OPENS_BLOCK = /(?:\b(?:then|else|do)|[{(\\]|&&|\|\|)\s*(?:#.*)?\s*$/;

function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** The number of a line that loads dashboard amid other code, which is not ours to rewrite. */
export function mixedLineNumber(text: string): number | null {
  const isMixed = (line: string) =>
    MENTION.test(line) && !WHOLE_LINE.test(line) && !ALIAS.test(line);
  const index = splitLines(text).findIndex(isMixed);
  return index < 0 ? null : index + 1;
}

export function hasLine(text: string): boolean {
  return splitLines(text).some((line) => WHOLE_LINE.test(line));
}

/** The text with `wanted` in place of our first line and with no other; null removes them all. */
export function withLine(text: string, wanted: string | null): string {
  if (wanted !== null && !hasLine(text)) {
    const lineEnd = text === "" || text.endsWith("\n") ? "" : "\n";
    return `${text}${lineEnd}${wanted}\n`;
  }
  const kept: string[] = [];
  let replacement = wanted;
  for (const line of splitLines(text)) {
    const [, indent, , rest] = WHOLE_LINE.exec(line) ?? [];
    const lastCode = kept.findLast((earlier) => /^\s*[^#\s]/.test(earlier)) ?? "";
    if (indent === undefined) kept.push(line);
    else if (replacement !== null) kept.push(indent + replacement + rest);
    // An empty block is a syntax error in sh.
    else if (OPENS_BLOCK.test(lastCode)) kept.push(`${indent}true\n`);
    if (indent !== undefined) replacement = null;
  }
  return kept.join("");
}
