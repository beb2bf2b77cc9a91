// Runs inside the editor's preview, and tells the editor what went wrong there.
import { blockedMessage } from "../../../core/pages/origins.ts";
import type { Problem } from "../../pages/editor-state.ts";

function report(detail: Problem): void {
  frameElement?.dispatchEvent(new CustomEvent("problem", { detail }));
}

addEventListener("securitypolicyviolation", ({ blockedURI }) => {
  const url = URL.parse(blockedURI);
  if (url?.host) report({ message: blockedMessage(url.origin), line: null });
});

addEventListener("DOMContentLoaded", () => {
  for (const error of document.querySelectorAll("pre.runtime-error")) {
    const link = error.nextElementSibling?.closest<HTMLElement>(".runtime-error-line");
    report({ message: error.textContent, line: Number(link?.dataset.line) || null });
    link?.remove();
  }
});

// A form with no action is sent to its own document, whose address here is the editor's.
addEventListener("submit", ({ target, defaultPrevented }) => {
  const form = target as HTMLFormElement;
  if (!defaultPrevented && !form.getAttribute("action")) form.setAttribute("action", form.baseURI);
});
