// Perl's regular expressions, rewritten where JavaScript's spelling or meaning differs.
import { ownValue } from "../../../runtime/json.ts";

const POSIX_CLASSES: Record<string, string> = {
  "[:alpha:]": "A-Za-z",
  "[:alnum:]": "A-Za-z0-9",
  "[:blank:]": " \\t",
  "[:cntrl:]": "\\x00-\\x1f\\x7f",
  "[:digit:]": "0-9",
  "[:graph:]": "!-~",
  "[:lower:]": "a-z",
  "[:print:]": " -~",
  "[:punct:]": "!-/:-@\\[-`{-~",
  "[:space:]": "\\s",
  "[:upper:]": "A-Z",
  "[:word:]": "\\w",
  "[:xdigit:]": "0-9A-Fa-f",
  "\\h": " \\t",
};

const END = "(?![^])";
const END_OR_LAST_BREAK = `(?=\\n?${END})`;

const SPELLINGS: Record<string, string> = {
  "\\A": "(?<![^])",
  "\\z": END,
  "\\Z": END_OR_LAST_BREAK,
  "\\h": "[ \\t]",
  "\\R": "(?:\\r\\n|[\\n\\r])",
  "(?P<": "(?<",
};

const PART = /\\x\{[\da-f]+\}|\\[^]|\[:[a-z]+:\]|\[\^?\]?|\(\?P<|\(\?[a-z^-]+:|[^]/giu;

function escapeOf(part: string): string {
  if (part.startsWith("\\x{")) return `\\u${part.slice(2)}`;
  if (part === "\\e") return "\\x1b";
  // JavaScript would read these as the bare letter, and silently match something else.
  if (/^\\[GKHNQEVXg]$/.test(part)) throw new Error(`${part} is not supported`);
  // Perl lets any punctuation be escaped; JavaScript's Unicode mode does not.
  const isPunctuation = /^\\[ -/:-@[-`{-~]$/.test(part);
  return isPunctuation ? `\\x${part.charCodeAt(1).toString(16)}` : part;
}

function rewriteOutsideClass(part: string, flags: string): string {
  if (part === "$" && !flags.includes("m")) return END_OR_LAST_BREAK;
  if (part === "." && !flags.includes("s")) return "[^\\n]";
  if (flags.includes("x") && part.trim() === "") return "";
  return ownValue(SPELLINGS, part) ?? escapeOf(part);
}

/** The flags inside a group such as `(?i:` or `(?^ux:`, which is how Perl writes a `qr//`. */
function flagsInside(opening: string, outer: string): string {
  const [on, off = ""] = opening.slice(2, -1).split("-");
  if (/[^imsxadlup^]/.test(on + off)) throw new Error(`${opening} is not supported`);
  const flags = on.startsWith("^") ? on : outer + on;
  return [..."imsx"].filter((flag) => flags.includes(flag) && !off.includes(flag)).join("");
}

function groupWith(flags: string): string {
  const [on, off] = [true, false].map((isOn) =>
    [..."ims"].filter((flag) => flags.includes(flag) === isOn).join("")
  );
  return off ? `(?${on}-${off}:` : `(?${on}:`;
}

function rewrite(pattern: string, outerFlags: string): string {
  const groups = [outerFlags];
  let result = "";
  let place: "outside" | "class" | "comment" = "outside";
  for (const [part] of pattern.matchAll(PART)) {
    const flags = groups.at(-1) ?? outerFlags;
    if (place === "comment") {
      if (part === "\n") place = "outside";
    } else if (place === "class") {
      if (part.endsWith("]") && !/^\\|^\[:/.test(part)) place = "outside";
      result += ownValue(POSIX_CLASSES, part) ?? escapeOf(part);
    } else if (/^\[\^?\]?$/.test(part)) {
      place = "class";
      result += part.replace("]", "\\]");
    } else if (part === "#" && flags.includes("x")) place = "comment";
    else if (/^\(\?.+:$/.test(part)) {
      groups.push(flagsInside(part, flags));
      result += groupWith(groups.at(-1)!);
    } else {
      if (part.startsWith("(")) groups.push(flags);
      if (part === ")") groups.pop();
      result += rewriteOutsideClass(part, flags);
    }
  }
  return result;
}

/** A global expression that records where its groups matched. */
export function toRegExp(pattern: string): RegExp {
  const [prefix = "", flags = ""] = pattern.match(/^\(\?([imsx]+)\)/) ?? [];
  const source = rewrite(pattern.slice(prefix.length), flags);
  const ownFlags = [..."ims"].filter((flag) => flags.includes(flag)).join("");
  try {
    return new RegExp(source, `dgu${ownFlags}`);
  } catch {
    // Only without Unicode mode is a lone "{" or "]" a plain character, as it is in Perl.
    return new RegExp(source, `dg${ownFlags}`);
  }
}
