import type { WebContext } from "./context.ts";
import { renderView } from "./views.ts";

export interface BarOptions {
  /** Links that belong to the view, such as a page's Edit. */
  links?: { label: string; href: string }[];
}

export interface LayoutOptions extends BarOptions {
  title: string;
  /** HTML. */
  body: string;
  /** Names of browser entries: `editor` loads what `editor.entry.css` or `.ts` was built into. */
  styles?: string[];
  scripts?: string[];
  /** `full` makes `<main>` a flex column that fills the window below the bar, with no padding. */
  frame?: "column" | "full";
}

/** The top bar with its own styles and script, fit to stand at the top of any page's body. */
export function renderTopBar(_c: WebContext, options: BarOptions = {}): string {
  return renderView("top-bar", { links: options.links ?? [] });
}

/** A whole document for one of our own views. An outsider gets no top bar. */
export function renderLayout(c: WebContext, options: LayoutOptions): string {
  const topBar = c.var.visitor.role === "outsider" ? "" : renderTopBar(c, options);
  return renderView("layout", { styles: [], scripts: [], frame: "column", ...options, topBar });
}
