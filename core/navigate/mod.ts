// Aliases, and searching for folders and files.
export { addAlias, type AliasKey, currentFolderAlias, removeAlias } from "./aliases.ts";
export { findDestination, nextCdrWords } from "./cdr.ts";
export { locateFiles, locateProjects } from "./locate.ts";
