// What collectors printed, cut to what a page can show.
import { readLog, readOutput } from "../../core/collectors/store.ts";
import type { CollectorSummary } from "../../core/collectors/summary.ts";
import { maskerFor } from "../../core/redact/known.ts";
import type { Mask } from "../../core/redact/masker.ts";
import { outputHeadline } from "../../core/snapshot/collectors.ts";
import { Cache } from "../../runtime/cache.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { WebContext } from "../context.ts";
import { hasAccess } from "../route.ts";

const MAX_TEXT_LENGTH = 20_000;
const LOG_ENTRIES = 20;
const ENTRY_START = /^(?==== collector .* ===$)/m;
/** Beside its collector, an entry's head need not name it. */
const ENTRY_HEAD = /^=== collector .* \| @ (\S+)T([\d:]+)\S* (.*) ===$/m;

// deno-lint-ignore no-control-regex
const TERMINAL_CODES = /\x1b\[[0-?]*[ -/]*[@-~]|[\0-\x08\x0b-\x1f]/g;

/** For what collectors said. A helper can run any code, so only a viewer has secrets kept from them. */
export async function outputMask(c: WebContext): Promise<Mask> {
  return hasAccess(c, "helper") ? (text) => text : await maskerFor(c.get("runtime"));
}

function maskedOutput(runtime: Runtime, name: string, mask: Mask) {
  const output = readOutput(runtime, name);
  return { ...output, stdout: mask(output.stdout), stderr: mask(output.stderr) };
}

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
export function headlineOf(c: WebContext, summary: CollectorSummary, mask: Mask): string {
  const { name, state, lastRunAt } = summary;
  const read = () => outputHeadline(maskedOutput(c.get("runtime"), name, mask), state);
  const key = `${hasAccess(c, "helper") ? "plain" : "masked"} ${name}`;
  return c.env.state.get(Headlines).remember(key, read, [lastRunAt]);
}

/** What the last run printed, on both streams. */
export function lastOutput(runtime: Runtime, name: string): string {
  const { stdout, stderr } = readOutput(runtime, name);
  return plain(tail([stdout.trimEnd(), stderr.trimEnd()].filter(Boolean).join("\n")));
}

/** The last output, and the last entries of the log with the newest first. */
export function outputAndLog(runtime: Runtime, name: string, mask: Mask) {
  const { stdout, stderr } = maskedOutput(runtime, name, mask);
  const entries = readLog(runtime, name).split(ENTRY_START).slice(-LOG_ENTRIES).reverse()
    .map((entry) => mask(entry.replace(ENTRY_HEAD, "$1 $2 $3")));
  return {
    stdout: endOfOutput(stdout),
    stderr: endOfOutput(stderr),
    log: plain(entries.join("").slice(0, MAX_TEXT_LENGTH)).trimEnd(),
  };
}
