// What to do about a collector that warns or fails.
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { formatDuration } from "../../runtime/text/durations.ts";
import { kindsOf } from "../checks/settings.ts";
import type { Collector } from "./definitions.ts";
import { hasWork, timeoutMsOf } from "./settings.ts";
import type { CollectorSummary } from "./summary.ts";

const NOT_EXECUTABLE = 126;
const NOT_FOUND = 127;
const KILLED = 137;
const LONGER_TIMEOUT = 4;

const CHECK_STEPS: Record<string, string> = {
  http:
    "Open the address, and start or mend the server. If its answer is right, change what is expected",
  tcp: "Start what should listen there. If it has moved, change the address",
  cert:
    "Renew the certificate, or see that the host answers with TLS. If it has moved, change the host",
  disk: "Free some space there. If the path or the limit is wrong, change it",
  file: "Run what should write that file. If the path or the age is wrong, change it",
};

/** Null unless it warns or fails. The first rule that applies gives the step. */
export function nextStepFor(collector: Collector, summary: CollectorSummary): string | null {
  const { state, exitCode, timedOut, overdue, message } = summary;
  if (state !== "error" && state !== "warn") return null;
  const word = quoteForSh(collector.name);
  const set = `dashboard collector set ${word}`;
  const run = `dashboard collector run ${word}`;
  const feed = `COMMAND | dashboard collector write-result ${word} 0`;
  const seconds = timeoutMsOf(collector) / 1000;
  const longer = formatDuration(Math.ceil(seconds * LONGER_TIMEOUT));
  const threshold = /\(((?:warn|fail)_(?:above|below))\)$/.exec(message)?.[1].replace("_", "-");
  const { command, code, check, format, indicator } = collector;
  const kind = !command && !code && kindsOf(check ?? {})[0];
  const rules: [applies: unknown, step: string][] = [
    [!hasWork(collector), `Look at the job that should report here. It does so with: ${feed}`],
    [overdue, `See that it is scheduled, or wait longer for it: ${set} --expect-every DURATION`],
    [
      timedOut,
      `It was ended after ${formatDuration(seconds)}. To allow more: ${set} --timeout ${longer}`,
    ],
    [threshold, `If that value is fine, move the limit: ${set} --${threshold} N`],
    [
      kind,
      `${CHECK_STEPS[kind || ""] ?? "See to what it checks, or change the check"}: ${set} --help`,
    ],
    [
      command && exitCode === NOT_FOUND,
      "A program was not found. Install it or give its full path: the service reads no shell " +
      "profile, and keeps the PATH that it was started with.",
    ],
    [
      command && exitCode === NOT_EXECUTABLE,
      "A file could not be run. Allow that with: chmod +x FILE",
    ],
    [
      command && exitCode === KILLED,
      `It was killed, most often for lack of memory. Try it again: ${run}`,
    ],
    [
      exitCode === 0 && !format && message,
      `Make it print one number, or take its limits away with: ${set} --unset FLAG`,
    ],
    [format, `Its output is read as ${format}, and decides the state. See it with: ${run}`],
    [
      String(indicator?.icon).includes("[%"),
      `Its icon needs it to succeed and print JSON. See what it prints: ${run}`,
    ],
    [code, `Mend its code where the error output points, then try it: ${run}`],
  ];
  return rules.find(([applies]) => applies)?.[1] ??
    `Try it in your terminal: ${run}\nIf it passes there, put what it lacks into a .env file.`;
}
