import type { Home } from "../../../support/home.ts";

/** The text of a page whose blocks are `blocks`, in order. */
export function pageText(lang, blocks, body = "") {
  const code = blocks.map((source, index) => `CODE${index + 1}: ${source}`);
  return [`LANG: ${lang}`, `HTML: ${body}`, ...code].join("\n---\n");
}

const ENTITIES = { lt: "<", gt: ">", quot: '"', "#39": "'", amp: "&" };

/** What stands between pairs of @@ in a document, and the errors that it shows. */
export function readDocument(document) {
  const found = (pattern) => [...document.matchAll(pattern)].map((match) => match[1]);
  const errors = found(/<pre class="runtime-error">(.*?)<\/pre>/gs)
    .map((error) => error.replace(/&(#?\w+);/g, (_, name) => ENTITIES[name]).trim());
  return { document, marked: found(/@@(.*?)@@/gs), errors };
}

export async function render(home: Home, text, options?) {
  home.write("DD/dashboards/sample", text);
  return readDocument(await home.output(["page", "render", "sample"], options));
}

export async function visit(url, init?) {
  return readDocument(await (await fetch(url, init)).text());
}
