// The template's `dashboard.chart("load")` and its kin. Each leaves an empty element that says what
// belongs there; the web layer fills it, and the browser keeps it current.

export const PART_TAG = "dashboard-part";

/** Each kind of part, with the names of its arguments. */
export const PART_ARGUMENTS = {
  state: ["name"],
  value: ["name", "path"],
  chart: ["name", "path"],
  output: ["name"],
  table: ["name", "path"],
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
