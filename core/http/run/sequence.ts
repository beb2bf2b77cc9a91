// The order of a run: its iterations, and the jumps of `setNextRequest`.
import type { JsonObject } from "../../../runtime/json.ts";
import type { RequestReport } from "../model.ts";
import type { HttpResult } from "../send.ts";
import { reportOf } from "./report.ts";
import type { HttpRun, RunStep } from "./run.ts";

/** In one iteration. Scripts that name each other would otherwise never end. */
const MAX_JUMPS = 10_000;

/** By Postman's id, else by name, where the last of a name counts as it does in Postman. */
function positionOf(steps: RunStep[], wanted: string): number {
  const byId = steps.findIndex(({ id, owners }) => (owners.at(-1)?.id ?? id) === wanted);
  const byName = steps.findLastIndex(({ draft }) => draft.name === wanted);
  return byName < 0 ? byId : byName;
}

async function* runIteration(run: HttpRun, steps: RunStep[]) {
  let jumps = 0;
  for (let position = 0; steps[position] && !run.isCancelled;) {
    const step = steps[position];
    const outcome = await run.request(step);
    const { next } = outcome;
    if (next === undefined) position++;
    else position = next === null ? -1 : positionOf(steps, next);
    if (next && position < 0) {
      outcome.logs.push(`The next request, "${next}", is not in this run, so the iteration ends.`);
    } else if (next && ++jumps > MAX_JUMPS) {
      outcome.errors.push(`Stopped after ${MAX_JUMPS} calls of setNextRequest.`);
      position = -1;
    }
    yield { report: reportOf(run, step, outcome), answer: outcome.answer };
  }
}

/** Runs the requests once for each row of data. */
export async function* runSteps(
  run: HttpRun,
  steps: RunStep[],
  rows: JsonObject[] = [{}],
): AsyncGenerator<{ report: RequestReport; answer: HttpResult | null }> {
  run.scopes.noteCredentials(steps.map(({ draft }) => draft));
  for (const [iteration, data] of rows.entries()) {
    run.cursor = { iteration, cycles: rows.length };
    run.scopes.data = data;
    yield* runIteration(run, steps);
  }
}
