// Brings the served top bar to life.
import { announce } from "../live/page-events.ts";
import { subscribe } from "../live/subscribe.ts";
import { attachPalette } from "./palette.ts";
import { keepStatusCurrent } from "./status.ts";

const TAG = "dashboard-bar";

/** htmx restores a body from its own copy of the HTML, which lacks any shadow root. */
let lastContent = "";

class DashboardBar extends HTMLElement {
  private attached?: AbortController;

  /** Only the document's own parser turns the template into a shadow root. */
  private root(): ShadowRoot {
    if (this.shadowRoot) return this.shadowRoot;
    const root = this.attachShadow({ mode: "open" });
    root.innerHTML = this.querySelector("template")?.innerHTML ?? lastContent;
    return root;
  }

  connectedCallback(): void {
    const root = this.root();
    lastContent = root.innerHTML;
    this.attached = new AbortController();
    keepStatusCurrent(root, this.attached.signal);
    attachPalette(root, this.attached.signal);
  }

  disconnectedCallback(): void {
    this.attached?.abort();
  }
}

// A boosted link brings this script again.
if (!customElements.get(TAG)) {
  customElements.define(TAG, DashboardBar);
  subscribe(announce);
}
