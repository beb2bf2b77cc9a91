import { ownValue } from "../json.ts";
import type { Env } from "../types.ts";
import type { EnvEntry } from "./parse.ts";

export interface Scope {
  env: Env;
  home: string;
  /** Calls a Perl sub such as `Site::Facts::region`. */
  callPerl(name: string): Promise<string>;
}

const ESCAPES: Env = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\", $: "$" };
const REFERENCE = /^(?:([A-Za-z_]\w*)|([A-Za-z_]\w*(?:::\w+)*)\(\))(?::-([^]*))?$/;

/** The offset of the brace that closes the `${` at `start`, or -1. */
function closingBrace(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if (text.startsWith("${", at)) depth++;
    else if (text[at] === "}" && --depth === 0) return at;
  }
  return -1;
}

/** What the text at `start` stands for and how long it is; null if it stands for itself. */
async function replacementAt(text: string, start: number, scope: Scope, escapes: boolean) {
  if (text[start] === "\\") {
    const value = escapes ? ownValue(ESCAPES, text[start + 1]) : undefined;
    return value === undefined ? null : { value, length: 2 };
  }
  const bare = /^\$([A-Za-z_]\w*)/.exec(text.slice(start));
  if (bare) return { value: ownValue(scope.env, bare[1]) ?? "", length: bare[0].length };

  const end = text[start + 1] === "{" ? closingBrace(text, start) : -1;
  const reference = end < 0 ? null : REFERENCE.exec(text.slice(start + 2, end));
  if (!reference) return null;
  const [, variable, sub, fallback = ""] = reference;
  const found = variable ? ownValue(scope.env, variable) : await scope.callPerl(sub);
  return { value: found || await expandText(fallback, scope, escapes), length: end + 1 - start };
}

// One pass: what a reference expands to is never expanded again.
async function expandText(text: string, scope: Scope, escapes: boolean): Promise<string> {
  const startsAtHome = text === "~" || text.startsWith("~/");
  let expanded = startsAtHome ? scope.home : "";
  let done = startsAtHome ? 1 : 0;
  for (const { index } of text.matchAll(/[$\\]/g)) {
    const replacement = index < done ? null : await replacementAt(text, index, scope, escapes);
    if (!replacement) continue;
    expanded += text.slice(done, index) + replacement.value;
    done = index + replacement.length;
  }
  return expanded + text.slice(done);
}

export async function expandEntry({ raw, quote }: EnvEntry, scope: Scope): Promise<string> {
  return quote === "'" ? raw : await expandText(raw, scope, quote === '"');
}
