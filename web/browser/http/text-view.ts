import { defaultKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { foldGutter } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { formatExactJson, parseExactJson } from "../../../core/query/exact-json.ts";
import { dashboardTheme } from "../codemirror-theme.ts";

function indented(text: string): string | null {
  try {
    return formatExactJson(parseExactJson(text));
  } catch {
    return null;
  }
}

/** Draws only the lines in sight, so a body of many megabytes scrolls like a small one. */
export function showText(parent: HTMLElement, text: string, isRaw: boolean): EditorView {
  const asJson = isRaw ? null : indented(text);
  const extensions = [
    lineNumbers(),
    asJson === null ? [] : [json(), foldGutter()],
    EditorState.readOnly.of(true),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({
      "aria-label": "Response body",
      tabindex: "0",
      inputmode: "none",
    }),
    keymap.of([...searchKeymap, ...defaultKeymap]),
    dashboardTheme,
  ];
  const root = parent.getRootNode() as ShadowRoot;
  return new EditorView({ parent, root, doc: asJson ?? text, extensions });
}
