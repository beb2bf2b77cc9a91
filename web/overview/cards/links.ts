import { mayEdit } from "../../layout/built-in-views.ts";
import { shownLinks } from "../listings.ts";
import type { Card } from "./card.ts";

export default {
  id: "links",
  title: "Links",
  access: "viewer",
  column: "side",
  group: "listings",
  view: "overview/links",
  load(c) {
    const links = shownLinks(c).map((link) => ({ ...link, host: URL.parse(link.url)?.host ?? "" }));
    const groups = [...Map.groupBy(links, ({ group }) => group)];
    // Those with no heading go first, or they would seem to belong to the heading above.
    return {
      groups: groups.sort(([a], [b]) => Number(a !== null) - Number(b !== null)),
      mayEdit: mayEdit(c),
    };
  },
} satisfies Card;
