import type { WebContext } from "../context.ts";
import { collectorUrl, OVERVIEW } from "../layout/built-in-views.ts";
import { renderIndicatorStrip } from "../layout/indicators.ts";
import { renderLayout } from "../layout/layout.ts";
import { renderView } from "../layout/views.ts";
import { parametersOf } from "../request/parameters.ts";
import { type Access, hasAccess, type Route } from "../route.ts";
import { board } from "./board.ts";
import { type Card, type RefreshGroup, renderCard, renderPlaceholder } from "./cards/card.ts";
import { CARDS } from "./cards/registry.ts";
import { streamEvents } from "./events.ts";
import { search } from "./search.ts";

function visibleCards(c: WebContext): Card[] {
  return CARDS.filter(({ access }) => hasAccess(c, access));
}

async function renderColumn(c: WebContext, column: Card["column"]): Promise<string> {
  const cards = visibleCards(c).filter((card) => card.column === column).map((card) => {
    return card.group === "warnings" ? renderPlaceholder(card) : renderCard(c, card);
  });
  return (await Promise.all(cards)).join("");
}

async function showOverview(c: WebContext): Promise<Response> {
  const data = {
    ...await board(c),
    mainCards: await renderColumn(c, "main"),
    sideCards: await renderColumn(c, "side"),
  };
  const body = renderView("overview/page", data);
  const entries = { styles: ["overview"], scripts: ["overview"] };
  return c.html(renderLayout(c, { title: data.verdict.title, body, ...entries }));
}

function showSearch(c: WebContext): Response {
  const body = renderView("overview/search", { query: c.req.query("q") ?? "", results: search(c) });
  return c.html(renderLayout(c, { title: "Search", body }));
}

/** A piece of HTML that our own scripts put in place of the one that was served. */
function part(name: string, access: Access, render: (c: WebContext) => string | Promise<string>) {
  const handle = async (c: WebContext) => c.html(await render(c));
  return { methods: ["GET"], path: `/system/parts/${name}`, access, handle } satisfies Route;
}

async function renderGroup(c: WebContext, group: RefreshGroup): Promise<string> {
  const cards = visibleCards(c).filter((card) => card.group === group);
  return (await Promise.all(cards.map((card) => renderCard(c, card)))).join("");
}

async function renderBoard(c: WebContext): Promise<string> {
  return renderView("overview/board", await board(c)) + await renderGroup(c, "board");
}

function action(name: string, method: "runNow" | "start" | "stop") {
  async function handle(c: WebContext): Promise<Response> {
    const { name: collector = "" } = await parametersOf(c);
    await c.env.service.collectors[method](collector);
    const isPlainForm = c.req.header("Accept")?.includes("text/html");
    return isPlainForm ? c.redirect(collectorUrl(collector), 303) : c.body(null, 204);
  }
  const path = `/system/collectors/${name}`;
  return { methods: ["POST"], path, access: "helper", handle } satisfies Route;
}

export const overviewRoutes: Route[] = [
  { methods: ["GET"], path: OVERVIEW, access: "viewer", handle: showOverview },
  { methods: ["GET"], path: "/system/events", access: "viewer", handle: streamEvents },
  { methods: ["GET"], path: "/system/search", access: "viewer", handle: showSearch },
  action("run", "runNow"),
  action("start", "start"),
  action("stop", "stop"),
  part("board", "viewer", renderBoard),
  part("surroundings", "viewer", (c) => renderGroup(c, "surroundings")),
  part("warnings", "admin", (c) => renderGroup(c, "warnings")),
  part("indicators", "viewer", (c) => c.env.settings.noIndicators ? "" : renderIndicatorStrip(c)),
  part("search", "viewer", (c) => {
    return renderView("overview/results", { results: search(c), asOptions: true });
  }),
];
