// Which built-in addresses a user's own route may take over.

/** The Perl program's addresses. */
const RESERVED_FOLDERS = ["ajax", "app", "css", "js", "others"];
const RESERVED_PATHS = [
  "/",
  "/action",
  "/ajax",
  "/apps",
  "/favicon.ico",
  "/loading.webp",
  "/login",
  "/logout",
  "/system/status",
];
const SKILL_PAGES = /^\/skill\/[^/]+\/bookmarks(\/|$)/;
/** What our own pages call, and the second spelling of every address that can be taken over. */
const INTERNAL_PATHS = /^\/system\/(events$|[^/]+\/)/;

/** Whether a built-in route at `path` answers even when a user has a route there too. */
export function isReservedPath(path: string): boolean {
  return RESERVED_PATHS.includes(path) || SKILL_PAGES.test(path) || INTERNAL_PATHS.test(path) ||
    RESERVED_FOLDERS.some((folder) => path.startsWith(`/${folder}/`));
}
