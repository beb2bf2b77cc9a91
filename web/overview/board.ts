// The part of the overview that changes by the second.
import { HOUSEKEEPER, isWorthARow } from "../../core/collectors/definitions.ts";
import { explainOrThrow, UserError } from "../../runtime/errors.ts";
import { mayEditCollectors } from "../collectors/actions.ts";
import type { WebContext } from "../context.ts";
import { currentProjects, revisionOf, snapshotFor } from "../snapshot.ts";
import { hasAccess } from "../route.ts";
import { currentIndicators } from "../status/indicators.ts";
import { listConcerns } from "./attention.ts";
import { CHARTED_VALUES, type CollectorRow, collectorRow, idleReason } from "./collector-rows.ts";
import { outputMask } from "./output.ts";

const MAX_UNFOLDED_CONCERNS = 5;
const VERDICT_WORDS = [["error", "failing"], ["warn", "warning"], ["ok", "passing"]];

async function readState(c: WebContext) {
  const { collectors, service, errors } = await snapshotFor(c, ["collectors", "service"], {
    runs: CHARTED_VALUES,
  });
  if (errors.collectors) throw new UserError(errors.collectors);
  const indicators = new Map(currentIndicators(c).map((it) => [it.collector_name, it]));
  const mask = await outputMask(c);
  const shown = collectors.filter(({ name, state }) =>
    isWorthARow(name, state) || name === c.req.query("collector")
  );
  const rows = await Promise.all(
    shown.map((it) => collectorRow(c, it, mask, indicators.get(it.name))),
  );
  // The user's own come first.
  rows.sort((a, b) => Number(a.name === HOUSEKEEPER) - Number(b.name === HOUSEKEEPER));
  // A bad value has a notice of its own.
  const stopped = collectors
    .filter((it) => service && idleReason(it) === "stopped" && !it.collector.config_problem)
    .map(({ name }) => name);
  return { rows, stopped, areAllStopped: service?.loops.length === 0, stateError: null };
}

function unreadableState(error: unknown) {
  return { rows: [], stopped: [], stateError: explainOrThrow(error) };
}

/** The one sentence over the collectors. */
function verdictOn(rows: CollectorRow[]) {
  const counts = VERDICT_WORDS.map(([state, word]) => {
    return { state, word, count: rows.filter((it) => it.state === state && !it.disabled).length };
  }).filter(({ count }) => count > 0);
  if (counts.length === 0) return { state: "idle", text: "Nothing has run yet" };
  const text = counts.map(({ count, word }) => `${count} ${word}`).join(", ");
  return { state: counts[0].state, text };
}

export async function board(c: WebContext) {
  const mayAct = hasAccess(c, "helper");
  const state = await readState(c).catch(unreadableState);
  const snapshot = mayAct ? await currentProjects(c) : null;
  const concerns = listConcerns(state.rows, snapshot);
  const failing = concerns.filter((concern) => concern.state === "error").length;
  return {
    ...state,
    concerns,
    maxConcerns: MAX_UNFOLDED_CONCERNS,
    now: Date.now(),
    title: failing > 0 ? `(${failing} failing) Overview` : "Overview",
    verdict: verdictOn(state.rows),
    projectsRevision: snapshot ? revisionOf(c, snapshot) : "",
    configError: c.env.service.configError(),
    mayAct,
    mayEdit: mayEditCollectors(c),
  };
}
