// What collectors printed, cut to what a page can show.
import { type CollectorSummary, readLog, readOutput } from "../../core/collectors/mod.ts";
import { outputHeadline } from "../../core/snapshot/collectors.ts";
import { Cache } from "../../runtime/cache.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { WebContext } from "../context.ts";

const MAX_TEXT_LENGTH = 20_000;
const LOG_ENTRIES = 20;
const ENTRY_START = /^(?==== collector .* ===$)/m;
/** Beside its collector, an entry's head need not name it. */
const ENTRY_HEAD = /^=== collector .* \| @ (\S+)T([\d:]+)\S* (.*) ===$/m;

// deno-lint-ignore no-control-regex
const TERMINAL_CODES = /\x1b\[[0-?]*[ -/]*[@-~]|[\0-\x08\x0b-\x1f]/g;

function plain(text: string): string {
  return text.replace(TERMINAL_CODES, "");
}

/** The end of a long text, where the reason for a failure usually is. */
function tail(text: string): string {
  const cut = text.length - MAX_TEXT_LENGTH;
  return cut > 0 ? `[${cut} earlier characters left out]\n${text.slice(cut)}` : text;
}

export function endOfOutput(text: string): string {
  return plain(tail(text)).trimEnd();
}

/** Outputs can be large, and every change of one collector shows them all again. */
class Headlines extends Cache<string> {
  constructor() {
    super({ maxEntries: 5000 });
  }
}

/** One line from the last run: its error if it failed, else what it printed. */
export function headlineOf(c: WebContext, { name, state, lastRunAt }: CollectorSummary): string {
  const read = () => outputHeadline(readOutput(c.get("runtime"), name), state);
  return c.env.state.get(Headlines).remember(name, read, [lastRunAt]);
}

/** What the last run printed, on both streams. */
export function lastOutput(runtime: Runtime, name: string): string {
  const { stdout, stderr } = readOutput(runtime, name);
  return plain(tail([stdout.trimEnd(), stderr.trimEnd()].filter(Boolean).join("\n")));
}

/** The last output, and the last entries of the log with the newest first. */
export function outputAndLog(runtime: Runtime, name: string) {
  const { stdout, stderr } = readOutput(runtime, name);
  const entries = readLog(runtime, name).split(ENTRY_START).slice(-LOG_ENTRIES).reverse()
    .map((entry) => entry.replace(ENTRY_HEAD, "$1 $2 $3"));
  return {
    stdout: endOfOutput(stdout),
    stderr: endOfOutput(stderr),
    log: plain(entries.join("").slice(0, MAX_TEXT_LENGTH)).trimEnd(),
  };
}
