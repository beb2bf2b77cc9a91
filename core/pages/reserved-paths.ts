// Which built-in addresses a user's own route may take over.

/** The Perl program's addresses, and `/system/`, where every other built-in one has a spelling. */
const RESERVED_FOLDERS = ["ajax", "app", "css", "js", "others", "system"];
const RESERVED_PATHS = [
  "/",
  "/action",
  "/ajax",
  "/apps",
  "/favicon.ico",
  "/loading.webp",
  "/login",
  "/logout",
  "/marked.min.js",
  "/tiff.min.js",
];
const SKILL_PAGES = /^\/skill\/[^/]+\/bookmarks(\/|$)/;

/** Whether a built-in route at `path` answers even when a user has a route there too. */
export function isReservedPath(path: string): boolean {
  return RESERVED_PATHS.includes(path) || SKILL_PAGES.test(path) ||
    RESERVED_FOLDERS.some((folder) => path.startsWith(`/${folder}/`));
}
