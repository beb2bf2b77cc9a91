export interface Filter {
  query: string;
  hidesEmpty: boolean;
  /** The sections to show; none means all. */
  chosen: string[];
}

function all<Found extends HTMLElement>(parent: ParentNode, selector: string): Found[] {
  return [...parent.querySelectorAll<Found>(selector)];
}

function textOf(parent: Element, selector: string): string {
  return all(parent, selector).map((part) => part.textContent).join(" ");
}

/** Hides what the filter leaves out, and tells whether any section is left. */
export function applyFilter(root: HTMLElement, { query, hidesEmpty, chosen }: Filter): boolean {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = (text: string) => words.every((word) => text.toLowerCase().includes(word));
  const isChosen = (name = "") => chosen.length === 0 || chosen.includes(name);

  function filterGroup(group: HTMLDetailsElement, sectionTitle: string): void {
    const headings = `${sectionTitle} ${textOf(group, "summary")}`;
    const fields = all(group, ".field");
    for (const field of fields) {
      const isLeftOut = hidesEmpty && field.hasAttribute("data-empty");
      field.hidden = isLeftOut || !matches(`${headings} ${textOf(field, "dt, .value, .note")}`);
    }
    group.hidden = fields.every((field) => field.hidden);
    if (words.length > 0 && !group.hidden) group.open = true;
  }

  const sections = all(root, "[data-section]");
  for (const section of sections) {
    const groups = all<HTMLDetailsElement>(section, ".group");
    for (const group of groups) filterGroup(group, textOf(section, "h2"));
    const hasNoMatch = words.length > 0 && groups.every((group) => group.hidden);
    section.hidden = hasNoMatch || !isChosen(section.dataset.section);
  }
  for (const panel of all(root, "#warnings")) {
    const warnings = all(panel, ".warning");
    for (const warning of warnings) {
      warning.hidden = !isChosen(warning.dataset.of) || !matches(warning.textContent);
    }
    panel.hidden = warnings.every((warning) => warning.hidden);
  }
  return sections.some((section) => !section.hidden);
}
