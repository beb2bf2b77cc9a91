import { Cache } from "../../runtime/cache.ts";
import { parseUserJson } from "../../runtime/config/user-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { isObject, type JsonObject, toJson } from "../../runtime/json.ts";
import type { Skill } from "../../runtime/layers/skills.ts";
import { isPlainName } from "../../runtime/path.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import { shortened } from "../../runtime/text/words.ts";
import {
  type Bookmark,
  formatBookmark,
  newBookmark,
  parseBookmark,
  type ParsedBookmark,
} from "./bookmark.ts";
import { looksLikeMarkdown, markdownBookmark } from "./markdown/file.ts";

export interface Page {
  /** Where it is found, under `/app/`; for an unsaved page, what its text says, if anything. */
  id: string;
  bookmark: Bookmark;
  /** What it was read from, in which errors have their lines. Empty for a page in JSON. */
  text: string;
  /** All of `text` is Markdown, with no sections. */
  isMarkdownFile: boolean;
  /** Why its file may have been read wrongly. */
  encodingProblem?: string;
  /** Null for a provider and for a page that is not saved. */
  file: string | null;
  skill: Skill | null;
  /** Only pages written as JSON can carry them. */
  actions: JsonObject[];
  /** Text that takes no part in the page. */
  ignored: string[];
}

/** What file systems allow. */
export const MAX_NAME_BYTES = 255;

export function tooLongError(id: string): UserError {
  return new UserError(
    `The page id "${shortened(id, 40)}" is too long for a file's name.`,
    "Use a shorter id. The page's title may be of any length.",
  );
}

function withoutPrefix(id: string): string {
  return id.trim().replace(/^\/(app\/)?/, "");
}

/** An id as people write it, made plain. */
export function pageId(written: string): string {
  const id = withoutPrefix(written);
  if (id.split("/").some((name) => toBytes(name).length > MAX_NAME_BYTES)) throw tooLongError(id);
  if (id.split("/").every(isPlainName) && !/[\n\r]/.test(id)) return id;
  throw new UserError(
    `"${written}" is not a valid page id.`,
    "Use names joined by /, such as team/notes, none of them empty, . or ..",
  );
}

export function pageUrl(id: string): string {
  return `/app/${id.split("/").map(encodeURIComponent).join("/")}`;
}

export function unsavedPage(bookmark: Bookmark, extras: Partial<Page> = {}): Page {
  const id = withoutPrefix(bookmark.id);
  const source = { text: "", isMarkdownFile: false, file: null, skill: null };
  return { id, bookmark, ...source, actions: [], ignored: [], ...extras };
}

function textOf(value: unknown): string {
  return typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
}

/** A page written as `{id, title, description, state, layout: {body}, actions}`. */
export function pageFromJson(json: JsonObject): Page {
  const layout = isObject(json.layout) ? json.layout : {};
  const bookmark = newBookmark({
    id: textOf(json.id),
    title: textOf(json.title),
    note: textOf(json.description),
    stash: isObject(json.state) ? toJson(json.state) : "",
    html: textOf(layout.body ?? json.body),
    form: textOf(layout.form),
    formTemplate: textOf(layout.form_tt),
  });
  const actions = Array.isArray(json.actions) ? json.actions.filter(isObject) : [];
  return unsavedPage(bookmark, { actions });
}

const parsedTexts = new Cache<ParsedBookmark | null>({
  maxEntries: 200,
  maxKeyCharacters: 2_000_000,
});

/** The page in a bookmark text; null if there is none. */
export function bookmarkPage(text: string): Page | null {
  const parsed = parsedTexts.remember(text, () => parseBookmark(text));
  return parsed && unsavedPage(parsed.bookmark, { text, ignored: parsed.ignored });
}

export function markdownPage(text: string): Page {
  return unsavedPage(markdownBookmark(text), { text, isMarkdownFile: true });
}

/** The page in a text that a user handed us, as a bookmark, Markdown or JSON. */
export function pageFromText(text: string): Page {
  if (looksLikeMarkdown(text)) return markdownPage(text);
  const json = text.trimStart().startsWith("{") ? parseUserJson(text, "the page") : null;
  const page = isObject(json) ? pageFromJson(json) : bookmarkPage(text);
  if (page) return page;
  throw new UserError(
    "That text is not a page: it has no section such as TITLE: or HTML:.",
    "See what one looks like with: dashboard page new. For Markdown, begin with a # heading.",
  );
}

/** A Markdown file has no canonical form, and stays as it was written. */
export function canonicalText({ isMarkdownFile, text, bookmark }: Page): string {
  return isMarkdownFile ? `${text.trimEnd()}\n` : formatBookmark(bookmark);
}

/** The same page under an id. */
export function named(page: Page, id: string): Page {
  return { ...page, id, bookmark: { ...page.bookmark, id } };
}
