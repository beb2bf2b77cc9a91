/** Matches the name of any section of a bookmark. The editor's highlighter shares it. */
export const SECTION_NAME_PATTERN =
  "TITLE|ICON|BOOKMARK|LANG|THEME|NOTE|STASH|HTML|MARKDOWN|FORM\\.TT|FORM|CODE\\d+";
