// A page that is a Markdown file. Finding and listing pages reads these, so no library is loaded.
import {
  type Bookmark,
  hasPageSection,
  newBookmark,
  opensWithSection,
  parseBookmark,
} from "../bookmark.ts";

export const MARKDOWN_SUFFIX = ".md";

const FRONT_MATTER = /^---[ \t]*\n((?:[\w"'#].*\n|[ \t-].*\n|\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|$)/;
/** A top-level key, with its value and the indented lines that continue it. */
const FIELD = /^([\w-]+)[ \t]*:(?=\s)(.*(?:\n[ \t]+.*)*)/gm;
/** `Note:` as prose has it, or a title that prose follows where a separator would. */
const OPENS_AS_NOTE = /^\s*(Note:|Title:|(TITLE|NOTE): *\S.*\n\s*(?!---|:-|[A-Z\d.]+:)\S)/;
const FENCE = /^ {0,3}(`{3,}|~{3,})/;

/** The text of a YAML scalar, whether it is plain, quoted or folded. */
function scalar(written: string): string {
  const text = written.trim().replace(/^[>|][+-]?\n/, "").split("\n").map((line) => line.trim())
    .join(" ");
  const [, double, single] = /^(?:"((?:\\.|[^"\\])*)"|'((?:''|[^'])*)')/.exec(text) ?? [];
  return double?.replace(/\\(["\\/])/g, "$1") ?? single?.replaceAll("''", "'") ??
    text.replace(/(^| )#.*/, "").trim();
}

/** Text between two rules that holds no `key: value` is Markdown, not front matter. */
export function splitFrontMatter(text: string): { fields: Map<string, string>; body: string } {
  const [whole = "", yaml = ""] = FRONT_MATTER.exec(text) ?? [];
  const fields = new Map(
    Array.from(yaml.matchAll(FIELD), ([, key, value]) => [key.toLowerCase(), scalar(value)]),
  );
  return { fields, body: fields.size > 0 ? text.slice(whole.length) : text };
}

function withoutMarkup(heading: string): string {
  return heading
    .replace(/\[%.*?%\]|<[^<>]*>| #+ *$/g, "")
    .replace(/!?\[([^[\]]*)\]\([^()]*\)/g, "$1")
    .replace(/(\*{1,2}|`|~~)(\S.*?)\1/g, "$2")
    .trim();
}

function firstHeading(body: string): string {
  const lines = body.split("\n");
  let fence = "";
  for (const [at, line] of lines.entries()) {
    const marker = FENCE.exec(line)?.[1];
    if (marker && marker.startsWith(fence)) fence = fence ? "" : marker;
    if (marker || fence) continue;
    const isUnderlined = /^\w/.test(line) && /^(=+|-+) *$/.test(lines[at + 1] ?? "");
    const heading = isUnderlined ? line : /^ {0,3}#{1,6}[ \t]+(.*)/.exec(line)?.[1];
    if (heading) return withoutMarkup(heading);
  }
  return "";
}

export function markdownBookmark(text: string): Bookmark {
  const { fields, body } = splitFrontMatter(text);
  return newBookmark({
    title: fields.get("title") || firstHeading(body) || /^\s*title:(.*)/i.exec(body)?.[1].trim(),
    icon: fields.get("icon") ?? "",
    theme: fields.get("theme") ?? "",
    markdown: body,
  });
}

function hasContent(text: string): boolean {
  const bookmark = parseBookmark(text)?.bookmark;
  if (!bookmark) return false;
  const { html, markdown, form, formTemplate, code } = bookmark;
  return Boolean(html || markdown || form || formTemplate || code.length > 0);
}

/** For a file named `*.md`: a page in sections stays one, whatever its name. */
export function isInSections(text: string): boolean {
  return opensWithSection(text) && hasPageSection(text);
}

/** For a text with no file name: it opens as a note does, and has no body section. */
export function looksLikeMarkdown(text: string): boolean {
  if (OPENS_AS_NOTE.test(text)) return !hasPageSection(text);
  const { fields, body } = splitFrontMatter(text);
  const hasFrontMatter = fields.size > 0 && body.trim() !== "";
  return (hasFrontMatter || /^\s*#{1,6} /.test(text)) && !hasContent(text);
}
