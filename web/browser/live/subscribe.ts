// How a tab gets its news.
import { type News, openStream } from "./stream.ts";

type Listener = (news: News) => void;

/** Without a shared worker, only tabs that are in view hold a connection. */
function streamWhileVisible(listener: Listener): void {
  let close: (() => void) | undefined;
  function adjust(): void {
    close?.();
    close = document.hidden ? undefined : openStream(listener);
  }
  document.addEventListener("visibilitychange", adjust);
  adjust();
}

function joinSharedStream(listener: Listener): void {
  const worker = new SharedWorker("/system/assets/shared-stream.js");
  worker.onerror = () => streamWhileVisible(listener);
  worker.port.onmessage = ({ data }) => listener(data);
  addEventListener("pagehide", () => {
    worker.port.postMessage("leaving");
    // The Back button may bring this very document back.
    addEventListener("pageshow", () => subscribe(listener), { once: true });
  }, { once: true });
}

export function subscribe(listener: Listener): void {
  try {
    joinSharedStream(listener);
  } catch {
    streamWhileVisible(listener);
  }
}
