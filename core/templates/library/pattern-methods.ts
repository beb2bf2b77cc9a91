// The text methods that take a regular expression.
import type { Methods } from "../copy-on-write.ts";
import { checkTextLength } from "../limits.ts";
import { plain, replaceAll, replaceMatches, slice, type Text } from "../marked-text.ts";
import { isDefined, isTrue, toInteger, toText, toTruth } from "../values.ts";
import { findMatches } from "./patterns.ts";
import { trim } from "./text.ts";

function groupOf(text: Text, match: RegExpExecArray, group: number): Text | undefined {
  const span = match.indices?.[group];
  return span && slice(text, span[0], span[1]);
}

function groupsOf(text: Text, match: RegExpExecArray): (Text | undefined)[] {
  return match.slice(1).map((_, index) => groupOf(text, match, index + 1));
}

async function match(text: Text, [pattern, global]: unknown[]): Promise<unknown> {
  if (!isDefined(pattern)) return text;
  const all = isTrue(global);
  const found = (await findMatches(text, pattern, all)).flatMap((each): unknown[] => {
    if (each.length > 1) return groupsOf(text, each);
    return [all ? groupOf(text, each, 0) : 1];
  });
  return found.length > 0 ? found : "";
}

function expandGroups(replacement: Text, text: Text, match: RegExpExecArray): Text {
  return replaceAll(replacement, /\\([\\$])|\$(\d+)/g, ([, escaped, group]) => {
    if (escaped) return escaped;
    return Number(group) > 0 ? groupOf(text, match, Number(group)) ?? "" : "";
  });
}

async function replace(text: Text, [pattern, value, global = 1]: unknown[]): Promise<Text> {
  const replacement = toText(value);
  const hasGroups = /\$\d/.test(plain(replacement));
  const matches = await findMatches(text, pattern, isTrue(global));
  if (!hasGroups) return replaceMatches(text, matches, () => replacement);
  checkTextLength(matches.length * replacement.length);
  return replaceMatches(text, matches, (each) => expandGroups(replacement, text, each));
}

/** As in Perl: groups are kept, and with no limit the empty fields at the end are dropped. */
async function split(whole: Text, [pattern, most]: unknown[]): Promise<unknown[]> {
  const text = isDefined(pattern) ? whole : trim(whole);
  const limit = toInteger(most);
  const fields: (Text | undefined)[] = [];
  let position = 0;
  let count = 1;
  for (const each of await findMatches(text, pattern ?? "\\s+", true)) {
    if (count === limit) break;
    if (each[0] === "" && (each.index === position || each.index === text.length)) continue;
    fields.push(slice(text, position, each.index), ...groupsOf(text, each));
    position = each.index + each[0].length;
    count++;
  }
  if (text.length > 0) fields.push(slice(text, position));
  while (limit === 0 && fields.length > 0 && !fields.at(-1)?.length) fields.pop();
  return fields;
}

export const PATTERN_METHODS: Methods<Text> = {
  match,
  replace,
  split,
  remove: (text, [pattern]) => replace(text, [pattern, ""]),
  search: async (text, [pattern]) => {
    if (!isDefined(pattern)) return text;
    const [first] = await findMatches(text, pattern, false);
    const groups = first ? groupsOf(text, first) : [];
    if (groups.length === 0) return toTruth(first !== undefined);
    return groups.length === 1 ? groups[0] : groups;
  },
};
