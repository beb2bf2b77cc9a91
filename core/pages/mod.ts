// Finding, reading and saving pages. Rendering is in render.ts.
export {
  findAction,
  isCommandAction,
  noSuchAction,
  runBuiltInAction,
  runCommandAction,
} from "./actions.ts";
export { formatBookmark } from "./bookmark.ts";
export { type CustomRoute, customRoutes, skillRoutes } from "./custom-routes.ts";
export { type DraftOptions, movedPage, revisionOf, saveDraft, textToStore } from "./draft.ts";
export { decodePage, misreadError } from "./encoding.ts";
export { findPage, type Found, noSuchPage, pageInFile, urlInFile } from "./find.ts";
export {
  deletedPages,
  deletePage,
  type PageHistory,
  pageHistory,
  renamePage,
  requireHistory,
  restorePage,
  versionText,
} from "./history.ts";
export { findImage } from "./images.ts";
export { convertJsonPages } from "./json-pages.ts";
export { isNavFragment, navFragments } from "./nav.ts";
export { NEW_PAGE_STARTERS, newPageText, STARTER_NAMES } from "./new-page.ts";
export { isMarkdownFile, MAX_PAGE_MB, skillPageFile, topLevelFiles } from "./page-files.ts";
export {
  canonicalText,
  markdownPage,
  named,
  type Page,
  pageFromText,
  pageId,
  pageUrl,
} from "./page.ts";
export { PART_ARGUMENTS, PART_TAG, type PartKind } from "./parts.ts";
export { findProblems, locateError, type Problem } from "./problems.ts";
export { providerPages } from "./providers.ts";
export { findPublicFile, type PublicKind } from "./public-files.ts";
export { pageToSave, saveImage, savePageText } from "./save.ts";
export { writeIndexIfNew, writeStarterPages } from "./starters.ts";
export { parseStash } from "./stash.ts";
export { listPages, type PageEntry } from "./store.ts";
export { searchPageText } from "./text-search.ts";
export { NO_REQUEST, type PageRequest, type PostedContent, stashParameters } from "./variables.ts";
export { isReservedPath } from "./reserved-paths.ts";

/** These two load a library each, and so only when they are called. */
export async function diffTexts(before: string, after: string) {
  return (await import("./diff.ts")).diffTexts(before, after);
}

export async function untrustedMarkdownToHtml(source: string): Promise<string> {
  return await (await import("./markdown/untrusted.ts")).untrustedMarkdownToHtml(source);
}
