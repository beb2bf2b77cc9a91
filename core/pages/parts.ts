// The template's `dashboard.chart("load")` and its kin. Each leaves an empty element that says what
// belongs there; the web layer fills it, and the browser keeps it current.
import { positionAt } from "../../runtime/text/decode.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";

export const PART_TAG = "dashboard-part";

/** Each kind of part, with the names of its arguments. */
export const PART_ARGUMENTS = {
  state: ["name"],
  value: ["name", "path"],
  chart: ["name", "path"],
  output: ["name"],
  table: ["name", "path"],
  collectors: [],
  projects: [],
  links: ["group"],
} as const;

export type PartKind = keyof typeof PART_ARGUMENTS;

/** The query is percent-encoded, so nothing in it means anything to HTML or Markdown. */
function emptyPart(kind: string, names: readonly string[], values: unknown[]): string {
  const query = new URLSearchParams({ kind });
  names.forEach((name, at) => values[at] && query.set(name, String(values[at])));
  return `<${PART_TAG} query="${query.toString().replaceAll("&", "&amp;")}"></${PART_TAG}>`;
}

export const PART_FUNCTIONS = Object.fromEntries(
  Object.entries(PART_ARGUMENTS).map(([kind, names]) => {
    return [kind, (...values: unknown[]) => emptyPart(kind, names, values)];
  }),
);

const TAG_WITH_PART = /\[%(?!#)[-~=+]?\s*dashboard\.(\w+)/g;
const OWN_VARIABLE = /\bdashboard\s*(=(?!=)|IN\b)/;

/** A template prints nothing for a name that it does not know, so a misspelt part would just vanish. */
export function unknownParts(source: string, template: string): string[] {
  const kinds = Object.keys(PART_ARGUMENTS);
  const unknown = [...source.matchAll(TAG_WITH_PART)].filter(([, name]) => !kinds.includes(name));
  if (unknown.length === 0 || OWN_VARIABLE.test(source)) return [];
  return unknown.slice(0, 10).map(({ 1: name, index }) => {
    const [nearest] = nearestNames(name, kinds);
    const hint = nearest ? `Did you mean dashboard.${nearest}?` : `Use ${kinds.join(", ")}.`;
    const place = `Template "${template}", line ${positionAt(source, index).line}`;
    return `${place}: There is no dashboard.${name}. ${hint}`;
  });
}
