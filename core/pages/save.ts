// Writing a page. Every save keeps what it replaces.
import { attempt, UserError } from "../../runtime/errors.ts";
import { isFile, isFolder, lstatOrNull } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import {
  listVersions,
  moveVersions,
  removeKeepingVersion,
  saveKeepingVersion,
  type Version,
} from "../../runtime/files/versions.ts";
import { ownValue } from "../../runtime/json.ts";
import { writablePagePath } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { imageAddress } from "./images.ts";
import { isInSections, looksLikeMarkdown, MARKDOWN_SUFFIX } from "./markdown/file.ts";
import {
  isMarkdownFile,
  markdownName,
  NOT_PAGES,
  readPageFile,
  savedPageFile,
  skillPageFile,
} from "./page-files.ts";
import { markdownPage, MAX_NAME_BYTES, type Page, pageFromText, tooLongError } from "./page.ts";

export interface SavedPage {
  path: string;
  /** Holds what the page was before; null if it is new or unchanged. */
  replaced: Version | null;
}

function refuse(id: string, reason: string): never {
  throw new UserError(`Cannot save the page "${id}": ${reason}.`, "Use another id.");
}

/** `name` is the page's file, relative to `folder`. */
export function assertSavable(folder: string, id: string, name: string): void {
  const segments = name.split("/");
  segments.forEach((_, index) => {
    const part = segments.slice(0, index + 1).join("/");
    const path = join(folder, part);
    if (attempt(() => lstatOrNull(path))?.isSymlink) refuse(id, `${path} is a symbolic link`);
    if (part === name ? isFolder(path) : isFile(path)) refuse(id, `${path} is in the way`);
  });
  const [, other, view] = /^(.+)\/(edit|source)$/.exec(id) ?? [];
  if (view && !isFile(join(folder, name))) {
    refuse(id, `/app/${id} is the ${view} view of the page "${other}"`);
  }
}

/** For a page that is to be made. One that is there already stays editable. */
export function assertUsableId(id: string): void {
  const segments = id.split("/");
  if (toBytes(markdownName(segments.at(-1)!)).length > MAX_NAME_BYTES) throw tooLongError(id);
  if (segments.some((name) => name.startsWith("."))) {
    refuse(id, "a name that starts with a dot is hidden from every list");
  }
  const held = ownValue(NOT_PAGES, segments[0]);
  if (held) refuse(id, `dashboards/${segments[0]} is the folder for ${held}`);
}

function isMarkdownText(id: string, text: string, wasMarkdown: boolean): boolean {
  if (wasMarkdown || id.endsWith(MARKDOWN_SUFFIX)) return !isInSections(text);
  return !/(^|\/)nav\//.test(id) && looksLikeMarkdown(text);
}

/** The name of the file for a text: `ID.md` for Markdown, else the id itself. */
export function storedName(id: string, text: string, wasMarkdown: boolean): string {
  return isMarkdownText(id, text, wasMarkdown) ? markdownName(id) : id;
}

function isSavedAsMarkdown(runtime: Runtime, id: string): boolean {
  const file = savedPageFile(runtime, id) ?? skillPageFile(runtime, id);
  return file !== null && isMarkdownFile(file);
}

/** The page that a text would be if it were saved under `id`. */
export function pageToSave(runtime: Runtime, id: string, text: string): Page {
  const isMarkdown = isMarkdownText(id, text, isSavedAsMarkdown(runtime, id));
  return isMarkdown ? markdownPage(text) : pageFromText(text);
}

/** When a page changes between sections and Markdown, its new file takes over from the old one. */
function retireOtherFile(runtime: Runtime, { folder, id, name }: Place): Version | null {
  const otherName = name === id ? markdownName(id) : id;
  if (otherName === name) return null;
  const [other, path] = [otherName, name].map((each) => join(folder, each));
  const file = readPageFile([folder], otherName);
  // `ID.md` in sections is a page of its own.
  if (file && otherName !== id && !isMarkdownFile(file)) return null;
  if (file) removeKeepingVersion(runtime, other);
  moveVersions(runtime, other, path);
  return file && listVersions(runtime, path)[0];
}

interface Place {
  folder: string;
  id: string;
  name: string;
}

export function writePage(runtime: Runtime, place: Place, content: string | Uint8Array): SavedPage {
  assertSavable(place.folder, place.id, place.name);
  const path = join(place.folder, place.name);
  const isNewFile = !isFile(path);
  const replaced = saveKeepingVersion(runtime, path, content);
  return { path, replaced: isNewFile ? retireOtherFile(runtime, place) : replaced };
}

/** Writes a page's text to the deepest layer. */
export function savePageText(runtime: Runtime, id: string, text: string): SavedPage {
  if (!savedPageFile(runtime, id)) assertUsableId(id);
  const name = storedName(id, text, isSavedAsMarkdown(runtime, id));
  return writePage(runtime, { folder: writablePagePath(runtime), id, name }, text);
}

/** Stores an image beside a page, and returns the relative path by which the page can name it. */
export function saveImage(runtime: Runtime, id: string, fileName: string, bytes: Uint8Array) {
  const address = imageAddress(fileName, bytes);
  const [folder, name] = [writablePagePath(runtime), id.replace(/[^/]*$/, address)];
  assertUsableId(name);
  assertSavable(folder, name, name);
  writeFile(join(folder, name), bytes);
  return address;
}
