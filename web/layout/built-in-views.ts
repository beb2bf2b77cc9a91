import type { WebContext } from "../context.ts";
import { type Access, hasAccess } from "../route.ts";

export const OVERVIEW = "/system/overview";
export const NEW_PAGE = "/system/pages/new";

interface BuiltInView {
  /** In the top bar. */
  label: string;
  /** In search results. */
  title: string;
  href: string;
  access: Access;
}

const VIEWS: BuiltInView[] = [
  { label: "Overview", title: "Overview", href: OVERVIEW, access: "viewer" },
  { label: "Pages", title: "All pages", href: `${OVERVIEW}#pages`, access: "viewer" },
  { label: "Inspector", title: "Inspector", href: "/system/inspect", access: "admin" },
  { label: "API", title: "API workspace", href: "/app/api-dashboard", access: "helper" },
  { label: "SQL", title: "SQL workspace", href: "/app/sql-dashboard", access: "helper" },
];

/** Those that the visitor may open. */
export function builtInViews(c: WebContext): BuiltInView[] {
  return VIEWS.filter(({ access }) => hasAccess(c, access));
}

export function mayEdit(c: WebContext): boolean {
  return !c.env.settings.noEditor && hasAccess(c, "helper");
}

/** The overview with one collector's output and log unfolded. */
export function collectorUrl(name: string): string {
  return `${OVERVIEW}?${new URLSearchParams({ collector: name })}`;
}
