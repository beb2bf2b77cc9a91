// The lines under the tables of `dashboard status`, which say why something is not simply ok.
import { OVERDUE_GLYPH } from "../../core/indicators/overdue.ts";
import { crashInWords } from "../../core/processes/state.ts";
import type { CollectorState } from "../../core/snapshot/collectors.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { STATE_LOOKS } from "../collectors/tables.ts";
import { paint, printable, type Style } from "../frame/output.ts";
import type { Overview } from "./overview.ts";

function whyNoNews({ name, running, loop }: CollectorState, isServing: boolean): string {
  const word = quoteForSh(name);
  if (running) return `its run hangs. End it with: dashboard collector restart ${word}`;
  if (!isServing) return "the service is stopped. Start it with: dashboard serve";
  if (!loop) return `its loop is stopped. Start it with: dashboard collector start ${word}`;
  return `it has not run on time. See: dashboard collector why ${word}`;
}

function notesOn(row: CollectorState, isStale: boolean, isServing: boolean): string[] {
  const { name, state, message, pending, notifyError } = row;
  const line = (style: Style, mark: string, text: string) =>
    `${paint(style, mark)} ${printable(`${name}: ${text}`)}`;
  const { style, mark } = STATE_LOOKS[state];
  const explanation = state === "ok" && !pending
    ? ""
    : [pending, message].filter(Boolean).join("; ");
  return [
    explanation && line(style, mark, explanation),
    notifyError && line("red", "✗", `its last notification was not delivered: ${notifyError}`),
    isStale && line("dim", OVERDUE_GLYPH.text, `no new result, as ${whyNoNews(row, isServing)}`),
  ].filter((note) => typeof note === "string" && note !== "") as string[];
}

export function collectorNotes({ service, collectors, indicators }: Overview): string {
  const stale = new Set(indicators.flatMap((it) => it.overdue ? it.collector_name : []));
  return collectors.filter(({ disabled }) => !disabled)
    .flatMap((row) => notesOn(row, stale.has(row.name), service !== null))
    .join("\n");
}

/** Why a process is red, or has been. */
export function processNotes({ processes }: Overview): string {
  return processes.flatMap((status) => {
    const isRed = status.state === "failed" || status.state === "unhealthy";
    const problem = isRed ? status.problem?.split("\n")[0] : null;
    const text = (status.state !== "unhealthy" && crashInWords(status)) || problem;
    return text ? `${paint(isRed ? "red" : "yellow", isRed ? "✗" : "!")} ${printable(text)}` : [];
  }).join("\n");
}
