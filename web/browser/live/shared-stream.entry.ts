// A shared worker that holds one stream for all tabs: a browser allows a host only six.
import { type News, openStream } from "./stream.ts";

const tabs = new Set<MessagePort>();
let connection: News | undefined;

openStream((news) => {
  if (news.kind === "online" || news.kind === "offline") connection = news;
  for (const tab of tabs) tab.postMessage(news);
});

addEventListener("connect", (event) => {
  const [tab] = (event as MessageEvent).ports;
  tabs.add(tab);
  // A tab sends only one message, when it closes.
  tab.onmessage = () => tabs.delete(tab);
  if (connection) tab.postMessage(connection);
});
