// How a card of the overview or of a project's view is declared and rendered. The frame draws its
// box and heading, keeps it current, and shows a failure in the card alone.
import type { WebContext } from "../../context.ts";
import { describeFailure } from "../../failures.ts";
import { renderView } from "../../layout/views.ts";
import { type Access, hasAccess } from "../../route.ts";

/**
 * The cards that are fetched together, from `/system/parts/GROUP`:
 * `board` after every change of state, `listings` after a change of config and on focus,
 * and `warnings`, which are slow, only once the page is shown.
 */
export type RefreshGroup = "board" | "listings" | "warnings";

/** The model of the default view, which is a list. */
export interface ListModel {
  items: { label: string; href?: string; note?: string; state?: string }[];
  /** Shown when there are no items. Without it, the card is then hidden. */
  empty?: { text: string; command: string };
}

interface CardBase {
  /** The id of its element, for links and styles. */
  id: string;
  title: string;
  access: Access;
  /** `top` and `main` are above and below the collectors, and `setup` is folded away. */
  column: "top" | "main" | "side" | "setup";
  /** A card with none is drawn once, and keeps itself current. */
  group?: RefreshGroup;
  /** Shown at the right of the heading. */
  link?: { label: string; href: string };
  /** What a card of the `warnings` group says until it has loaded. */
  waiting?: string;
}

type Loader<Model, Subject> = (c: WebContext, subject: Subject) => Model | Promise<Model>;

/** `Subject` is what the view is about, such as a project. */
export type Card<Subject = void> =
  | CardBase & { view?: never; load: Loader<ListModel, Subject> }
  | CardBase & { view: string; load: Loader<object, Subject> };

async function renderCard<Subject>(
  c: WebContext,
  card: Card<Subject>,
  subject: Subject,
): Promise<string> {
  try {
    const body = renderView(card.view ?? "overview/list", await card.load(c, subject));
    return renderView("overview/card", { ...card, body: body.trim() });
  } catch (error) {
    return renderView("overview/card", { ...card, failure: describeFailure(c, error).message });
  }
}

/** The HTML of those cards that the visitor may see. */
export async function renderCards<Subject>(
  c: WebContext,
  cards: Card<Subject>[],
  subject: Subject,
): Promise<string> {
  const visible = cards.filter(({ access }) => hasAccess(c, access));
  return (await Promise.all(visible.map((card) => renderCard(c, card, subject)))).join("");
}

/** The HTML of each column as it is first served, with placeholders for the slow cards. */
export async function renderColumns<Subject>(
  c: WebContext,
  cards: Card<Subject>[],
  subject: Subject,
) {
  const visible = cards.filter(({ access }) => hasAccess(c, access));
  const rendered = await Promise.all(visible.map((card) => {
    if (card.group !== "warnings") return renderCard(c, card, subject);
    return renderView("overview/card", { ...card, isLoading: true });
  }));
  const columns = { top: "", main: "", side: "", setup: "" };
  visible.forEach(({ column }, index) => columns[column] += rendered[index]);
  return columns;
}
