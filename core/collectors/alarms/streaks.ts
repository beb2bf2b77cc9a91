// `fail_after` and `recover_after`: the state changes only after enough results in a row.
import type { Collector } from "../definitions.ts";
import type { ResultState } from "../results/result.ts";

/** How many of the latest results in a row were of each kind. */
export interface Streaks {
  ok: number;
  not_ok: number;
  error: number;
  not_error: number;
}

function extend(before: Partial<Streaks> | undefined, result: ResultState): Streaks {
  const count = (key: keyof Streaks, goesOn: boolean) =>
    goesOn ? (Number(before?.[key]) || 0) + 1 : 0;
  return {
    ok: count("ok", result === "ok"),
    not_ok: count("not_ok", result !== "ok"),
    error: count("error", result === "error"),
    not_error: count("not_error", result !== "error"),
  };
}

export function streakLengths({ fail_after, recover_after }: Collector) {
  return { toFail: Number(fail_after) || 1, toRecover: Number(recover_after) || 1 };
}

function stateAfter(collector: Collector, state: ResultState, streaks: Streaks): ResultState {
  const { toFail, toRecover } = streakLengths(collector);
  if (streaks.error >= toFail) return "error";
  if (streaks.ok >= toRecover) return "ok";
  // Results of two kinds in a row move the state only as far as all of them agree.
  if (state === "ok" && streaks.not_ok >= toFail) return "warn";
  if (state === "error" && streaks.not_error >= toRecover) return "warn";
  return state;
}

/** The state after one more result. A collector that has not run yet starts from `ok`. */
export function settle(
  collector: Collector,
  before: { state: ResultState | "missing"; streaks?: Streaks },
  result: ResultState,
) {
  const streaks = extend(before.streaks, result);
  const state = stateAfter(collector, before.state === "missing" ? "ok" : before.state, streaks);
  return { state, streaks };
}

/** `failed 1 of 3 in a row`, while the last result differs from the state. */
export function pendingChange(collector: Collector, state: string, streaks?: Streaks): string {
  if (!streaks) return "";
  const { toFail, toRecover } = streakLengths(collector);
  const progress = (verb: string, count: number, needed: number) =>
    count > 0 && count < needed ? `${verb} ${count} of ${needed} in a row` : "";
  if (state === "error") return progress("passed", streaks.not_error, toRecover);
  if (streaks.error > 0) return progress("failed", streaks.error, toFail);
  if (state === "ok") return progress("warned", streaks.not_ok, toFail);
  return progress("passed", streaks.ok, toRecover);
}
