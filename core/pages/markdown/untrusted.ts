// Markdown that somebody else wrote, such as the README of a clone. No template runs, and nothing
// that is left can run a script or make the browser fetch anything.
import sanitizeHtml from "sanitize-html";
import { splitFrontMatter } from "./file.ts";
import { markdownToHtml } from "./to-html.ts";

/** Keeps the text's anchors apart from the ids of the view around it. */
const ID_PREFIX = "readme-";
const HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"];
const INLINE = "a b strong i em s del ins code kbd samp sub sup span br label input";
const BLOCKS = "p div blockquote pre hr ul ol li dl dt dd details summary section dashboard-code";
const TABLES = "table caption thead tbody tfoot tr th td";

function prefixed(id?: string): sanitizeHtml.Attributes {
  return id ? { id: ID_PREFIX + id } : {};
}

/** The view has the only first-level heading, and the README's own card the second. */
const heading: sanitizeHtml.Transformer = (tag, { id }) => ({
  tagName: `h${Math.min(6, Number(tag[1]) + 2)}`,
  attribs: { class: `as-${tag}`, ...prefixed(id) },
});

/** A relative link names a file of the project, which the service does not serve. */
const link: sanitizeHtml.Transformer = (_tag, { href = "", id }): sanitizeHtml.Tag => {
  const anchor = href.startsWith("#") && `#${ID_PREFIX}${href.slice(1)}`;
  const target = anchor || (/^(https?:\/\/|mailto:)/i.test(href) && href);
  if (!target) return { tagName: id && !href ? "a" : "span", attribs: href ? {} : prefixed(id) };
  return { tagName: "a", attribs: { href: target, rel: "noreferrer", ...prefixed(id) } };
};

const image: sanitizeHtml.Transformer = (_tag, { alt }) => {
  return { tagName: "span", attribs: { class: "image-text" }, text: alt?.trim() || "image" };
};

const checkbox: sanitizeHtml.Transformer = (_tag, { type, checked }): sanitizeHtml.Tag => {
  if (type !== "checkbox") return { tagName: "span", attribs: {} };
  const attribs = {
    type,
    disabled: "disabled",
    ...checked !== undefined && { checked: "checked" },
  };
  return { tagName: "input", attribs };
};

const OPTIONS: sanitizeHtml.IOptions = {
  allowedTags: [...HEADINGS, ...[INLINE, BLOCKS, TABLES].join(" ").split(" ")],
  allowedAttributes: {
    ...Object.fromEntries(HEADINGS.map((tag) => [tag, ["id"]])),
    "*": [{ name: "tabindex", values: ["0"] }],
    a: ["href", "rel", "id"],
    li: ["id"],
    input: ["type", "disabled", "checked"],
    ol: ["start"],
    td: ["colspan", "rowspan", "style"],
    th: ["colspan", "rowspan", "style"],
  },
  allowedClasses: {
    "*": ["hljs-*", "as-h*", "task", "table-scroll", "image-text", "markdown-alert*", "footnote*"],
  },
  allowedStyles: { "*": { "text-align": [/^(left|center|right)$/] } },
  transformTags: {
    ...Object.fromEntries(HEADINGS.map((tag) => [tag, heading])),
    a: link,
    li: (tagName, { id, ...others }) => ({ tagName, attribs: { ...others, ...prefixed(id) } }),
    img: image,
    input: checkbox,
  },
};

export async function untrustedMarkdownToHtml(source: string): Promise<string> {
  return sanitizeHtml(await markdownToHtml(splitFrontMatter(source).body), OPTIONS);
}
