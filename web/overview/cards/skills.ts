import { counted } from "../../../runtime/text/words.ts";
import { shownPages, shownSkills } from "../listings.ts";
import type { Card } from "./card.ts";

export default {
  id: "skills",
  title: "Skills",
  access: "viewer",
  column: "setup",
  group: "listings",
  load: (c) => ({
    items: shownSkills(c, shownPages(c)).map(({ name, enabled, pageCount, href }) => {
      if (pageCount > 0) return { label: name, href, note: counted(pageCount, "page") };
      return { label: name, note: enabled ? "" : "disabled" };
    }),
    empty: { text: "None installed. Add one with", command: "dashboard skills install URL" },
  }),
} satisfies Card;
