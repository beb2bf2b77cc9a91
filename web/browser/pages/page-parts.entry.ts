// Keeps a page's ready-made parts current. The top bar passes on what has changed.
import "../live/page-events.ts";
import { coalesced, fetchPart } from "../live/parts.ts";

const TAG = "dashboard-part";

/** A change in a project, or a collector that has gone quiet, causes no event. */
const POLL_MS = 5000;

class Part extends HTMLElement {
  private attached?: AbortController;
  private timer?: ReturnType<typeof setInterval>;
  private shown?: string;

  private readonly refresh = coalesced(async () => {
    if (document.hidden) return;
    const html = await fetchPart("page", `?${this.getAttribute("query")}`);
    if (html !== null && html !== this.shown) this.show(html);
  });

  connectedCallback(): void {
    const { signal } = this.attached = new AbortController();
    const query = new URLSearchParams(this.getAttribute("query") ?? "");
    document.addEventListener("dashboard:change", ({ detail: { kind, name } }) => {
      const isMine = query.has("name") || query.get("kind") === "collectors"
        ? kind === "collector" && (!name || name === (query.get("name") ?? name))
        : kind !== "collector" && kind !== "indicator";
      if (isMine) this.refresh();
    }, { signal });
    document.addEventListener("dashboard:online", this.refresh, { signal });
    document.addEventListener("visibilitychange", this.refresh, { signal });
    this.timer = setInterval(this.refresh, POLL_MS);
  }

  disconnectedCallback(): void {
    this.attached?.abort();
    clearInterval(this.timer);
  }

  /** Whoever is tabbing through the part, or has scrolled it, stays where they were. */
  private show(html: string): void {
    const focusable = () => [...this.querySelectorAll<HTMLElement>("a, [tabindex]")];
    const focused = focusable().findIndex((element) => element.matches(":focus"));
    const { scrollLeft = 0, scrollTop = 0 } = this.firstElementChild ?? {};
    this.innerHTML = this.shown = html;
    this.firstElementChild?.scrollTo(scrollLeft, scrollTop);
    focusable()[focused]?.focus({ preventScroll: true });
  }
}

if (!customElements.get(TAG)) customElements.define(TAG, Part);
