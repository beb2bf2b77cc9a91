// What a webhook is sent. A chat service is known by its address, and gets a body that it shows.
import type { Flip } from "./announce.ts";

export interface Notice extends Flip {
  collector: string;
  title: string;
}

const MAX_DISCORD_LENGTH = 2000;

const json = (data: object) => ({ type: "application/json", text: JSON.stringify(data) });

/** A text run, unlike a text block, is not read as Markdown. */
function teamsCard(text: string) {
  const body = [{ type: "RichTextBlock", inlines: [{ type: "TextRun", text }] }];
  const content = { type: "AdaptiveCard", version: "1.2", body };
  return {
    type: "message",
    attachments: [{ contentType: "application/vnd.microsoft.card.adaptive", content }],
  };
}

export function webhookBody({ hostname, pathname, search }: URL, { title, ...notice }: Notice) {
  // Chat services would take `<!channel>` or `@all` in a program's output for a mention.
  const text = [title, notice.message].filter(Boolean).join(": ")
    .replace(/<(?=[!@#])|@(?=(?:all|channel|everyone|here)\b)/g, "$&\u200b");
  if (/^\/api\/(v\d+\/)?webhooks\/\d+\/[^/]+\/?$/.test(pathname)) {
    const content = text.slice(0, MAX_DISCORD_LENGTH).toWellFormed();
    return json({ content, allowed_mentions: { parse: [] } });
  }
  const data = { text, ...notice, at: Date.now() };
  // A Logic App has the same kind of address as a Teams workflow, and may read our own fields.
  if (/\/workflows\/[^/]+\/triggers\//.test(pathname)) return json({ ...data, ...teamsCard(text) });
  if (/(^|\.)ntfy\./.test(hostname) && !/[?&](tpl|template)=/.test(search)) {
    return { type: "text/plain; charset=utf-8", text };
  }
  if (hostname !== "hooks.slack.com") return json(data);
  // Slack reads `<…>` as a link.
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return json({ ...data, text: escaped });
}
