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
export { revisionOf, saveDraft, textToStore } from "./draft.ts";
export { findPage, type Found, noSuchPage, pageInFile, urlInFile } from "./find.ts";
export { convertJsonPages } from "./json-pages.ts";
export { isNavFragment, navFragments } from "./nav.ts";
export { newPageText } from "./new-page.ts";
export { skillPageFile, topLevelFiles } from "./page-files.ts";
export { named, type Page, pageFromText, pageId, pageUrl } from "./page.ts";
export { providerPages } from "./providers.ts";
export { findPublicFile, type PublicKind } from "./public-files.ts";
export { writeIndexIfNew, writeStarterPages } from "./starters.ts";
export { parseStash } from "./stash.ts";
export { listPages, type PageEntry, savePageText } from "./store.ts";
export { NO_REQUEST, stashParameters } from "./variables.ts";
export { isReservedPath } from "./reserved-paths.ts";
