// A workspace lives in the shadow root of one element, so its styles and the page's stay apart.
import { messageOf } from "../../../runtime/errors.ts";
import { guardButtons } from "../waiting.ts";
import { CallError, callForText } from "./call.ts";

export interface Workspace {
  /** The custom element that a page mounts it with, such as `notes-workspace`. */
  tag: string;
  /** What messages call it, such as `notes workspace`. */
  title: string;
  /** The route that answers with its markup, which must be one element. */
  view: string;
  /** Names of style entries to load after `app`. */
  styles: string[];
  /** Gets the markup, styled and in place, and gives it its behaviour. */
  start(element: HTMLElement): void | Promise<void>;
}

const MIN_HEIGHT_PX = 420;

function loadStyle(root: ShadowRoot, name: string): Promise<unknown> {
  const link = document.createElement("link");
  link.rel = "stylesheet";
  link.href = `/system/assets/${name}.css`;
  root.append(link);
  return new Promise((settle) => link.onload = link.onerror = settle);
}

/** Makes the host reach the bottom of the window, whatever the page puts above it. */
function fillWindow(host: HTMLElement): void {
  const fit = () => {
    const top = host.getBoundingClientRect().top + scrollY;
    host.style.height = `max(${MIN_HEIGHT_PX}px, 100dvh - ${top}px)`;
  };
  fit();
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(document.body);
}

function explanation(title: string, error: unknown): HTMLElement {
  const isRefused = error instanceof CallError && error.status === 403;
  const [box, heading, detail] = ["div", "strong", "p"].map((tag) => document.createElement(tag));
  heading.textContent = isRefused ? `Your account cannot use the ${title}` : `No ${title}`;
  detail.textContent = isRefused
    ? "A viewer may look at pages, but not run anything. Ask the owner for a helper account."
    : messageOf(error);
  box.className = "empty";
  box.role = "alert";
  box.style.height = "60%";
  box.append(heading, detail);
  return box;
}

async function open(host: HTMLElement, { title, view, styles, start }: Workspace): Promise<void> {
  const root = host.attachShadow({ mode: "open" });
  guardButtons(root);
  const styled = Promise.all(["app", ...styles].map((name) => loadStyle(root, name)));
  const template = document.createElement("template");
  let element: HTMLElement | undefined;
  try {
    template.innerHTML = await callForText(view).finally(() => styled);
    element = root.appendChild(template.content.firstElementChild as HTMLElement);
    fillWindow(host);
    await start(element);
  } catch (error) {
    if (element) element.remove();
    else fillWindow(host);
    root.append(explanation(title, error));
  }
}

/** Opens the workspace in its element, wherever the page has one. A viewer gets a refusal. */
export function mountWorkspace(workspace: Workspace): void {
  if (customElements.get(workspace.tag)) return;
  customElements.define(
    workspace.tag,
    class extends HTMLElement {
      connectedCallback() {
        if (!this.shadowRoot) open(this, workspace);
      }
    },
  );
}
