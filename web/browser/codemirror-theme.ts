// CodeMirror in the product's colours. They are variables, so one theme serves light and dark.
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const RULE = "1px solid var(--line)";

function tint(variable: string, percent: number): string {
  return `color-mix(in srgb, var(${variable}) ${percent}%, transparent)`;
}

const SELECTION = ".cm-selectionBackground, " +
  "&.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground";

const frame = EditorView.theme({
  "&": { color: "var(--ink)", backgroundColor: "var(--panel)", fontSize: "13px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { padding: "10px 0", caretColor: "var(--accent)" },
  ".cm-line": { padding: "0 12px" },
  ".cm-cursor, .cm-dropCursor": { borderLeft: "2px solid var(--accent)" },
  ".cm-placeholder": { color: "var(--muted)" },
  [SELECTION]: { background: tint("--accent", 24) },
  ".cm-activeLine": { backgroundColor: tint("--ink", 3) },
  ".cm-selectionMatch": { backgroundColor: tint("--accent", 12) },
  ".cm-searchMatch": { backgroundColor: tint("--warn", 22) },
  ".cm-searchMatch-selected": { backgroundColor: tint("--warn", 40) },
  "&.cm-focused .cm-matchingBracket": { backgroundColor: tint("--accent", 20) },
  ".cm-gutters": { color: "var(--muted)", backgroundColor: "var(--panel)", borderRight: RULE },
  ".cm-lineNumbers .cm-gutterElement": { padding: "0 10px 0 14px" },
  ".cm-activeLineGutter": { color: "var(--ink)", backgroundColor: tint("--ink", 3) },
  ".cm-foldPlaceholder": { color: "var(--muted)", background: "var(--sunken)", border: RULE },
  ".cm-panels": { color: "var(--ink)", backgroundColor: "var(--sunken)" },
  ".cm-panels-top": { borderBottom: RULE },
  ".cm-panels-bottom": { borderTop: RULE },
  ".cm-panel label": { display: "inline-block" },
  ".cm-textfield": { width: "auto", background: "var(--panel)", border: RULE, fontSize: "13px" },
  ".cm-button": { background: "var(--panel)", border: RULE, fontSize: "13px" },
  ".cm-tooltip": {
    overflow: "hidden",
    backgroundColor: "var(--panel)",
    border: RULE,
    borderRadius: "var(--radius-small)",
    boxShadow: "var(--shadow)",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { margin: "0", padding: "3px 8px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": {
    color: "var(--ink)",
    background: "var(--accent-soft)",
  },
});

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], color: "var(--accent)" },
  { tag: [tags.heading, tags.labelName], color: "var(--accent)", fontWeight: "700" },
  { tag: [tags.string, tags.regexp, tags.attributeValue], color: "var(--ok)" },
  { tag: [tags.number, tags.bool, tags.null, tags.atom, tags.escape], color: "var(--warn)" },
  { tag: [tags.typeName, tags.attributeName], color: "var(--warn)" },
  { tag: tags.special(tags.variableName), color: "var(--warn)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: [tags.meta, tags.punctuation, tags.contentSeparator], color: "var(--muted)" },
  { tag: tags.strong, fontWeight: "700" },
  { tag: tags.link, textDecoration: "underline" },
  { tag: tags.invalid, color: "var(--error)" },
]);

export const dashboardTheme: Extension = [frame, syntaxHighlighting(colours)];
