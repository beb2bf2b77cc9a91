// The texts that a new page can start from.
import { readAsset } from "../../runtime/executable/assets.ts";
import { formatBookmark, parseBookmark } from "./bookmark.ts";

export const NEW_PAGE_STARTERS = {
  note: {
    label: "Note",
    about: "Markdown, with tables, task lists and code.",
    file: "note.md.txt",
  },
  start: {
    label: "Start page",
    about: "Your projects, links and collectors, all live.",
    file: "start.md.txt",
  },
  code: { label: "HTML and code", about: "A template that TypeScript fills.", file: "code.page" },
  form: { label: "Form", about: "Fields and an upload, read by TypeScript.", file: "form.page" },
};

export type StarterName = keyof typeof NEW_PAGE_STARTERS;

export const STARTER_NAMES = Object.keys(NEW_PAGE_STARTERS) as StarterName[];

/** A title that Markdown or a template would act on stands in front matter, where it is only text. */
function withTitle(markdown: string, title: string): string {
  const body = markdown.slice(markdown.indexOf("\n"));
  if (!/[\\`*_[\]<>&#~]/.test(title)) return `# ${title}${body}`;
  return `---\ntitle: ${JSON.stringify(title)}\n---\n# [% as_text(title) %]${body}`;
}

export function newPageText(id: string, title = "Untitled", starter: StarterName = "code"): string {
  const { file } = NEW_PAGE_STARTERS[starter];
  const text = readAsset(`core/pages/new/${file}`);
  const oneLine = title.replace(/\s+/g, " ").trim();
  if (!file.endsWith(".page")) return withTitle(text, oneLine);
  return formatBookmark({ ...parseBookmark(text)!.bookmark, id, title: oneLine });
}
