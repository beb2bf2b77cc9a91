/** Matches the name of any section of a bookmark. The editor's highlighter shares it. */
export const SECTION_NAME_PATTERN =
  "TITLE|ICON|BOOKMARK|LANG|NOTE|STASH|HTML|FORM\\.TT|FORM|CODE\\d+";
