// Markdown as HTML. Only a page that has some loads this.
import { alert } from "@mdit/plugin-alert";
import { footnote } from "@mdit/plugin-footnote";
import markdownIt, { type StateCore } from "markdown-it";
import { Cache } from "../../../runtime/cache.ts";
import { escapeHtml } from "../../../runtime/text/escape.ts";
import { PART_TAG } from "../parts.ts";
import { anchorHeadings, markTasks } from "./github.ts";
import type { RequestValues } from "./request-values.ts";

type ShowCode = (code: string, language: string) => string;

const ASKS_FOR_TEMPLATE = /(^|\s)template(?=\s|$)/;
const NAMES_A_LANGUAGE = /(```|~~~)[ \t]*\w/;
/** A character that no text holds. Inside a template's `[%` it makes that plain text. */
const BREAK = "\ufdd0";
const INLINE_CODE = /`[^`\n]+`/g;
/** As in `[%s]` and `[%PATH%]`, and unlike `[% name %]`. */
const TIGHT_TAG = /\[(?=%(?![-~=+#]?\s))/g;

const rendered = new Cache<string>({ maxEntries: 200, maxKeyCharacters: 4_000_000 });

/** A part may be a table or a list, which a `<p>` cannot hold. */
function wrapParts({ tokens }: StateCore): void {
  tokens.forEach((open, at) => {
    const inline = open.type === "paragraph_open" ? tokens[at + 1] : null;
    if (!inline?.content.includes(`<${PART_TAG} `)) return;
    const isOnlyParts = inline.children!.every(({ type, content }) => {
      return type === "html_inline" || content.trim() === "";
    });
    open.tag = tokens[at + 2].tag = "div";
    open.attrSet("class", isOnlyParts ? "part-row" : "paragraph");
  });
}

const parser = markdownIt({ html: true, linkify: true }).use(alert).use(footnote);
// Otherwise a file's name, such as setup.py or README.md, would become a link.
parser.linkify.set({ fuzzyLink: false });
parser.core.ruler.push("tasks", markTasks);
parser.core.ruler.push("anchors", anchorHeadings);
parser.core.ruler.push("parts", wrapParts);

const { rules } = parser.renderer;
rules.fence = rules.code_block = (tokens, at, _options, env) => {
  const [language] = /^[\w+#-]*/.exec(tokens[at].info.replace(ASKS_FOR_TEMPLATE, "").trim())!;
  const html = (env!.showCode as ShowCode)(tokens[at].content, language);
  const name = language && ` class="language-${language}"`;
  return `<dashboard-code><pre tabindex="0"><code${name}>${html}</code></pre></dashboard-code>\n`;
};
rules.table_open = () => '<div class="table-scroll" tabindex="0">\n<table>\n';
rules.table_close = () => "</table>\n</div>\n";

async function convert(source: string, values?: RequestValues): Promise<string> {
  const colours = NAMES_A_LANGUAGE.test(source) ? await import("./highlight.ts") : null;
  const showCode: ShowCode = (hidden, language) => {
    const code = values?.restoreText(hidden) ?? hidden;
    return colours?.highlight(code, language) ?? escapeHtml(code);
  };
  return parser.render(source.replaceAll(BREAK, ""), { showCode });
}

/** HTML in the source is kept. `values` are those whose placeholders stand in it. */
export async function markdownToHtml(source: string, values?: RequestValues): Promise<string> {
  if (values && !values.isEmpty) return values.restoreHtml(await convert(source, values));
  return rendered.get(source) ?? rendered.set(source, await convert(source));
}

const guarded = new Cache<string>({ maxEntries: 200, maxKeyCharacters: 4_000_000 });

function breakTightTags(code: string): string {
  return code.replace(TIGHT_TAG, `[${BREAK}`);
}

function breakTagsInCode(source: string): string {
  const lines = source.split("\n");
  for (const { type, map, info } of parser.parse(source, {})) {
    const change = (edit: (line: string) => string) => {
      for (let at = map![0]; at < map![1]; at++) lines[at] = edit(lines[at]);
    };
    if (type === "code_block") change(breakTightTags);
    if (type === "fence" && !ASKS_FOR_TEMPLATE.test(info)) {
      change((line) => line.replaceAll("[%", `[${BREAK}%`));
    }
  }
  return lines.join("\n").replace(INLINE_CODE, breakTightTags);
}

/** The source as a template that leaves its code alone. `markdownToHtml` undoes the change. */
export function asTemplate(source: string): string {
  return source.includes("[%") ? guarded.remember(source, () => breakTagsInCode(source)) : source;
}
