import type { PageEntry } from "../../../core/pages/store.ts";
import { mayEdit } from "../../layout/built-in-views.ts";
import { shownPages } from "../listings.ts";
import type { Card } from "./card.ts";

/** A page's icon if that is a symbol, as it may also be a word or an address; else its initial. */
function markOf({ icon, title }: PageEntry): string {
  return /^[^ -~]{1,8}$/u.test(icon) ? icon : [...title][0].toUpperCase();
}

export default {
  id: "pages",
  title: "Pages",
  access: "viewer",
  column: "side",
  group: "listings",
  view: "overview/pages",
  load: (c) => ({
    pages: shownPages(c).map((page) => ({ ...page, mark: markOf(page) })),
    mayEdit: mayEdit(c),
  }),
} satisfies Card;
