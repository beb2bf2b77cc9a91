// One connection to /system/events, made again whenever it is lost.
import type { Change } from "../../../runtime/state/changes.ts";
import { PING_INTERVAL_MS } from "../../overview/ping.ts";

export type News = Change | { kind: "online" | "offline" };

const KINDS: Change["kind"][] = ["collector", "indicator", "config", "process"];
const RETRY_MS = 1000;

/** After a laptop has slept, a dead connection can look open for ever. */
const SILENCE_TIMEOUT_MS = 2.5 * PING_INTERVAL_MS;

/** Reports news until the function that it returns is called. */
export function openStream(report: (news: News) => void): () => void {
  let source: EventSource;
  let timer: ReturnType<typeof setTimeout>;

  function close(): void {
    clearTimeout(timer);
    source.close();
  }

  // EventSource retries by itself, but gives up for good on any status but 200.
  function retry(): void {
    close();
    report({ kind: "offline" });
    timer = setTimeout(connect, RETRY_MS);
  }

  function awaitPing(): void {
    clearTimeout(timer);
    timer = setTimeout(retry, SILENCE_TIMEOUT_MS);
  }

  function connect(): void {
    source = new EventSource("/system/events");
    source.addEventListener("open", () => report({ kind: "online" }));
    source.addEventListener("error", retry);
    source.addEventListener("ping", awaitPing);
    for (const kind of KINDS) {
      source.addEventListener(kind, ({ data }) => report({ kind, name: JSON.parse(data).name }));
    }
    awaitPing();
  }

  connect();
  return close;
}
