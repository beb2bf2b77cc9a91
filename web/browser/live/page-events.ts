// The top bar passes its news on as events on the document, for our views and for users' pages.
import type { Change } from "../../../runtime/state/changes.ts";
import type { News } from "./stream.ts";

declare global {
  interface DocumentEventMap {
    "dashboard:change": CustomEvent<Change>;
    "dashboard:online": Event;
    "dashboard:offline": Event;
  }
}

let connection: "online" | "offline" | undefined;

export function isOffline(): boolean {
  return connection === "offline";
}

export function announce(news: News): void {
  if ("name" in news) {
    document.dispatchEvent(new CustomEvent("dashboard:change", { detail: news }));
    // htmx can choose events by name alone, as its filters need `eval`.
    if (news.name) document.dispatchEvent(new Event(`dashboard:${news.kind}:${news.name}`));
  } else if (news.kind !== connection) {
    connection = news.kind;
    document.dispatchEvent(new Event(`dashboard:${connection}`));
  }
}
