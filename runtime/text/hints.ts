// Causes of a syntax error that a person cannot see, or would not think of.

const LOOK_ALIKES: [RegExp, string][] = [
  [/[\u00a0\u2007\u202f]/, "a no-break space"],
  [/[\u1680\u2000-\u200a\u205f\u3000]/, "a typographic space"],
  [/[\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069]/, "an invisible character"],
  [/[\u2028\u2029\u0085]/, "a Unicode line separator"],
  [/\ufeff/, "an invisible byte-order mark"],
  // deno-lint-ignore no-control-regex
  [/[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]/, "an invisible control character"],
  [/[\u2018\u2019\u201c-\u201e]/, "a curly quote"],
  [/[\u2013\u2212]/, "a dash that is not the minus sign"],
];

/** Names a character that is invisible or looks like another, as in "a no-break space (U+00A0)". */
export function nameLookAlike(character: string): string | undefined {
  const name = LOOK_ALIKES.find(([pattern]) => pattern.test(character))?.[1];
  const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return name && `${name} (U+${code})`;
}

const anyLookAlike = () => new RegExp(LOOK_ALIKES.map(([{ source }]) => source).join("|"), "g");

/** Names the first such character of a text. */
export function firstLookAlike(text: string): string | undefined {
  const found = anyLookAlike().exec(text);
  return found ? nameLookAlike(found[0]) : undefined;
}

/** What may be wrong with a line that did not parse, as a sentence. It quotes nothing from it. */
export function hintForLine(line: string, lineNumber: number, errorColumn = 1): string | undefined {
  if (/^(?:<{7}|={7}|>{7})(?: |$)/.test(line)) {
    return `Line ${lineNumber} is a marker from a merge conflict. Resolve the conflict.`;
  }
  if (line.startsWith("```")) return `Line ${lineNumber} is a fence from Markdown. Remove it.`;
  const columns = Array.from(line.matchAll(anyLookAlike()), ({ index }) => index + 1);
  const column = columns.includes(errorColumn) ? errorColumn : columns[0];
  if (!column) return undefined;
  const name = nameLookAlike(line[column - 1]);
  return `Line ${lineNumber} has ${name} at column ${column}. Retype or remove it.`;
}
