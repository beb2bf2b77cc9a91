// Brings the served top bar to life.
import { announce } from "../live/page-events.ts";
import { subscribe } from "../live/subscribe.ts";
import { guardPostedForms } from "../waiting.ts";
import { attachPalette } from "./palette.ts";
import { keepStatusCurrent } from "./status.ts";

const TAG = "dashboard-bar";

class DashboardBar extends HTMLElement {
  private attached?: AbortController;

  /** htmx keeps a body for the Back button as HTML, which holds a template but no shadow root. */
  private root(): ShadowRoot {
    const template = this.querySelector("template") ??
      this.appendChild(document.createElement("template"));
    template.removeAttribute("shadowrootmode");
    if (this.shadowRoot) template.innerHTML = this.shadowRoot.innerHTML;
    else this.attachShadow({ mode: "open" }).innerHTML = template.innerHTML;
    return this.shadowRoot!;
  }

  connectedCallback(): void {
    const root = this.root();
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
  guardPostedForms();
}
