// The lines under the table of `dashboard status`, which say why a collector is not simply ok.
import { OVERDUE_GLYPH } from "../../core/indicators/mod.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { STATE_LOOKS } from "../collectors/tables.ts";
import { paint, printable, type Style } from "../frame/output.ts";
import type { CollectorRow, Overview } from "./gather.ts";

function whyNoNews({ name, running, looping }: CollectorRow, isServing: boolean): string {
  const word = quoteForSh(name);
  if (running) return `its run hangs. End it with: dashboard collector restart ${word}`;
  if (!isServing) return "the service is stopped. Start it with: dashboard serve";
  if (!looping) return `its loop is stopped. Start it with: dashboard collector start ${word}`;
  return `it has not run on time. See: dashboard collector why ${word}`;
}

function notesOn(row: CollectorRow, isStale: boolean, isServing: boolean): string[] {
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

export function collectorNotes({ pid, collectors, indicators }: Overview): string {
  const stale = new Set(indicators.flatMap((it) => it.overdue ? it.collector_name : []));
  return collectors.filter(({ disabled }) => !disabled)
    .flatMap((row) => notesOn(row, stale.has(row.name), pid !== null))
    .join("\n");
}
