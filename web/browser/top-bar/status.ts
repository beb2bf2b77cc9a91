// The right side of the bar: indicators, clock, and whether the service can be reached.
import { localClock } from "../../../runtime/time.ts";
import { isOffline } from "../live/page-events.ts";
import { coalesced, fetchPart } from "../live/parts.ts";

/** A script that writes an indicator's file itself causes no event. */
const POLL_MS = 5000;

function repeat(task: () => void, everyMs: number, signal: AbortSignal): void {
  const timer = setInterval(task, everyMs);
  signal.addEventListener("abort", () => clearInterval(timer));
}

function followIndicators(strip: Element, signal: AbortSignal): void {
  let shown: string | undefined;
  const refresh = coalesced(async () => {
    if (document.hidden || isOffline()) return;
    const html = await fetchPart("indicators");
    if (html === null || html === shown) return;
    const focused = [...strip.children].findIndex((chip) => chip.matches(":focus"));
    strip.innerHTML = shown = html;
    (strip.children[focused] as HTMLElement | undefined)?.focus();
  });
  document.addEventListener("dashboard:change", ({ detail }) => {
    if (detail.kind !== "collector") refresh();
  }, { signal });
  document.addEventListener("dashboard:online", refresh, { signal });
  document.addEventListener("visibilitychange", refresh, { signal });
  repeat(refresh, POLL_MS, signal);
}

function runClock(clock: Element, signal: AbortSignal): void {
  function tick(): void {
    localClock().split(" ").forEach((text, index) => clock.children[index].textContent = text);
  }
  tick();
  repeat(tick, 1000, signal);
}

function offlineBadge(): HTMLElement {
  const badge = document.createElement("span");
  badge.className = "badge";
  badge.dataset.state = "warn";
  badge.textContent = "Offline";
  badge.title = "The service cannot be reached, or your login has ended. Trying again.";
  return badge;
}

function followConnection(root: ShadowRoot, signal: AbortSignal): void {
  function show(): void {
    root.querySelector("header")!.toggleAttribute("data-offline", isOffline());
    root.querySelector(".connection")!.replaceChildren(isOffline() ? offlineBadge() : "");
  }
  document.addEventListener("dashboard:online", show, { signal });
  document.addEventListener("dashboard:offline", show, { signal });
  show();
}

export function keepStatusCurrent(root: ShadowRoot, signal: AbortSignal): void {
  followConnection(root, signal);
  const [strip, clock] = [root.querySelector(".indicators"), root.querySelector("time")];
  if (strip) followIndicators(strip, signal);
  if (clock) runClock(clock, signal);
}
