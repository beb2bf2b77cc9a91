// The part of the overview that changes by the second.
import { HOUSEKEEPER, listCollectors } from "../../core/collectors/definitions.ts";
import { explain } from "../../runtime/errors.ts";
import type { WebContext } from "../context.ts";
import { hasAccess } from "../route.ts";
import { currentIndicators } from "../status/indicators.ts";
import { type CollectorRow, collectorRow } from "./collector-rows.ts";

async function readState(c: WebContext) {
  const { service } = c.env;
  const loops = await service.collectors.loops();
  const indicators = currentIndicators(c);
  const rows = listCollectors(c.get("runtime"), service.config()).map((collector) => {
    const loop = loops.find(({ name }) => name === collector.name);
    const indicator = indicators.find((it) => it.collector_name === collector.name);
    return collectorRow(c, { collector, loop, indicator });
  });
  // The user's own come first.
  rows.sort((a, b) => Number(a.name === HOUSEKEEPER) - Number(b.name === HOUSEKEEPER));
  return { rows, stateError: null };
}

function unreadableState(error: unknown) {
  const stateError = explain(error);
  if (!stateError) throw error;
  return { rows: [], stateError };
}

/** The one sentence at the top, and its short form for the tab. */
function verdictOn(rows: CollectorRow[]) {
  const count = (state: string) => rows.filter((it) => it.state === state && !it.disabled).length;
  const [failing, passing] = [count("error"), count("ok")];
  const title = failing > 0 ? `(${failing} failing) Overview` : "Overview";
  if (failing > 0) {
    return { title, state: "error", text: `${failing} failing, ${passing} passing` };
  }
  if (passing > 0) return { title, state: "ok", text: `${passing} passing` };
  return { title, state: "idle", text: "Nothing has run yet" };
}

export async function board(c: WebContext) {
  const state = await readState(c).catch(unreadableState);
  return {
    ...state,
    now: Date.now(),
    verdict: verdictOn(state.rows),
    configError: c.env.service.configError(),
    mayAct: hasAccess(c, "helper"),
  };
}
