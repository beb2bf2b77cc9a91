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

addEventListener("error", ({ message }) => {
  const near = /([\w$.]+) is not (defined|a function)/.exec(message)?.[1];
  report({ message, line: null, near });
});

const HANDLER_FAILURE = /^Line (\d+) in the editor, \S+:\n {2}(.*)\n$/m;

function checkAnswer(url: string, text: string): void {
  const failure = HANDLER_FAILURE.exec(text);
  if (!failure) return;
  const output = text.slice(0, failure.index).split("\n");
  const cause = output.findLast((line) => line && !/^\s+at /.test(line));
  const message = `${new URL(url).pathname} failed: ${cause}`;
  report({ message, line: Number(failure[1]), near: failure[2] });
}

// A handler's status is 200 however it ends, and the page may not show what it answered.
const [plainFetch, plainSend] = [fetch, XMLHttpRequest.prototype.send];
globalThis.fetch = async (...request: Parameters<typeof fetch>) => {
  const response = await plainFetch(...request);
  if (response.url.includes("/ajax/")) {
    response.clone().text().then((text) => checkAnswer(response.url, text), () => {});
  }
  return response;
};
XMLHttpRequest.prototype.send = function (body) {
  this.addEventListener("load", () => checkAnswer(this.responseURL, String(this.response)));
  plainSend.call(this, body);
};

// A form with no action is sent to its own document, whose address here is the editor's.
addEventListener("submit", ({ target, defaultPrevented }) => {
  const form = target as HTMLFormElement;
  if (!defaultPrevented && !form.getAttribute("action")) form.setAttribute("action", form.baseURI);
});
