// The Content-Security-Policy of users' pages, which is wider than that of our own views.
import { allowedOrigins } from "../../core/pages/origins.ts";
import type { Page } from "../../core/pages/page.ts";
import type { Config } from "../../runtime/config/schema.ts";
import { contentSecurityPolicy } from "../middleware/headers.ts";

/** These are saved pages by their form, but built-in views by what they hold. */
const WORKSPACE = /<(api|sql)-workspace\b/;

const STRICT = contentSecurityPolicy();
const USUAL = contentSecurityPolicy({ allowsEval: true });

/** htmx compiles trigger filters, `hx-on` and `js:` values with `eval`. */
export function pagePolicy(page: Page, config: Config, isPreview = false): string {
  const isWorkspace = WORKSPACE.test(page.bookmark.html);
  const origins = isWorkspace ? [] : allowedOrigins(config);
  if (origins.length === 0 && !isPreview) return isWorkspace ? STRICT : USUAL;
  return contentSecurityPolicy({ allowsEval: !isWorkspace, origins, mayBeFramed: isPreview });
}
