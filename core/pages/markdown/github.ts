// What GitHub adds to Markdown and markdown-it lacks: task lists and anchors on headings.
import type { StateCore, Token } from "markdown-it";

const TASK = /^\[([ xX])\][ \t]/;

function htmlToken(state: StateCore, html: string): Token {
  return Object.assign(new state.Token("html_inline", "", 0), { content: html });
}

export function markTasks(state: StateCore): void {
  state.tokens.forEach((inline, at) => {
    const item = state.tokens[at - 2];
    const task = item?.type === "list_item_open" && TASK.exec(inline.content);
    const first = inline.children?.[0];
    if (!task || !first?.content.startsWith(task[0])) return;
    const box = `<input type="checkbox" disabled${task[1] === " " ? "" : " checked"}>`;
    first.content = first.content.slice(task[0].length);
    item.attrJoin("class", "task");
    inline.children!.unshift(htmlToken(state, `<label>${box} `));
    inline.children!.push(htmlToken(state, "</label>"));
  });
}

function slugOf(inline: Token): string {
  const words = inline.children?.filter(({ type }) => type === "text" || type === "code_inline");
  const text = words?.map(({ content }) => content).join("") ?? "";
  return text.trim().toLowerCase().replace(/[^\p{L}\p{N}\p{M} _-]/gu, "").replaceAll(" ", "-");
}

export function anchorHeadings(state: StateCore): void {
  const counts = new Map<string, number>();
  state.tokens.forEach((token, at) => {
    const slug = token.type === "heading_open" && slugOf(state.tokens[at + 1]);
    if (!slug) return;
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    token.attrSet("id", count === 0 ? slug : `${slug}-${count}`);
  });
}
