// How a card of the overview is declared and rendered. The frame draws its box and heading, keeps
// it current, and shows a failure in the card alone.
import type { WebContext } from "../../context.ts";
import { describeFailure } from "../../failures.ts";
import { renderView } from "../../layout/views.ts";
import type { Access } from "../../route.ts";

/**
 * The cards that are fetched together, from `/system/parts/GROUP`:
 * `board` after every change of state, `surroundings` after a change of config and on focus,
 * and `warnings`, which are slow, only once the page is shown.
 */
export type RefreshGroup = "board" | "surroundings" | "warnings";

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
  column: "main" | "side";
  group: RefreshGroup;
  /** Shown at the right of the heading. */
  link?: { label: string; href: string };
  /** What a card of the `warnings` group says until it has loaded. */
  waiting?: string;
}

type Loader<Model> = (c: WebContext) => Model | Promise<Model>;

export type Card =
  | CardBase & { view?: never; load: Loader<ListModel> }
  | CardBase & { view: string; load: Loader<object> };

export async function renderCard(c: WebContext, card: Card): Promise<string> {
  try {
    const body = renderView(card.view ?? "overview/list", await card.load(c));
    return renderView("overview/card", { ...card, body: body.trim() });
  } catch (error) {
    return renderView("overview/card", { ...card, failure: describeFailure(c, error).message });
  }
}

export function renderPlaceholder(card: Card): string {
  return renderView("overview/card", { ...card, isLoading: true });
}
