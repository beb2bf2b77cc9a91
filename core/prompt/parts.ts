// What the full prompt shows of a checkout after git, as text that shells only paint. Each line of
// the file is `PID KIND CODES TEXT`, and counts while that process lives, or always if PID is 0.
import { withLock } from "../../runtime/files/locks.ts";
import { readOwnTextOrNull } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { dirname, join } from "../../runtime/path.ts";
import {
  checkoutFolder,
  knownCheckouts,
  linkedCheckoutFolder,
} from "../../runtime/state/checkouts.ts";
import { printable } from "../../runtime/text/printable.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Port } from "../ports/list.ts";
import type { ProcessStatus } from "../processes/state.ts";
import { PART_STYLES } from "./full-line.ts";

export const PARTS_FILE_NAME = "prompt-parts";

/** A prompt needs no project's name and no command line. */
export const PROMPT_PORTS = { among: [], ports: { unmasked: true } };

/** In the order in which they are shown. */
const KINDS = ["ports", "processes"] as const;
type Kind = (typeof KINDS)[number];
type Part = { pid: number; kind: string; codes: string; text: string };

export function readParts(runtime: Runtime, checkout: string): Part[] {
  const stored = readOwnTextOrNull(join(checkoutFolder(runtime, checkout), PARTS_FILE_NAME)) ?? "";
  const lines = stored.matchAll(/^(\d+) (\S+) (\S+) (.+)/gm);
  return Array.from(lines, ([, pid, kind, codes, text]) => ({ pid: +pid, kind, codes, text }));
}

/** Replaces the parts of one kind. Of two with the same text, the later is shown. */
function showParts(runtime: Runtime, checkout: string, kind: Kind, own: [number, string][]): void {
  const fresh = own.map(([pid, text]) => ({ pid, kind, codes: PART_STYLES.ports, text }));
  function merged(stored: Part[]): Part[] {
    const all = KINDS.flatMap((it) => it === kind ? fresh : stored.filter((p) => p.kind === it));
    return all.filter((part) => part === all.findLast(({ text }) => text === part.text));
  }
  const stored = readParts(runtime, checkout);
  if (JSON.stringify(merged(stored)) === JSON.stringify(stored)) return;
  const file = join(linkedCheckoutFolder(runtime, checkout), PARTS_FILE_NAME);
  withLock(dirname(file), () => {
    const lines = merged(readParts(runtime, checkout))
      .map(({ pid, kind, codes, text }) => `${pid} ${kind} ${codes} ${printable(text)}\n`);
    writeFile(file, lines.join(""), { volatile: true });
  });
}

/** `ports` are all of the machine's. */
export function showPorts(runtime: Runtime, ports: Port[]): void {
  const byCheckout = Map.groupBy(ports, ({ folder }) => folder && findCheckout(folder));
  for (const checkout of new Set([...knownCheckouts(runtime), ...byCheckout.keys()])) {
    const own = byCheckout.get(checkout) ?? [];
    if (checkout) showParts(runtime, checkout, "ports", own.map((p) => [p.pid ?? 0, `:${p.port}`]));
  }
}

/** `statuses` are all of the checkout's. */
export function showProcesses(runtime: Runtime, checkout: string, statuses: ProcessStatus[]): void {
  const ports = statuses.flatMap(({ port }) => port === null ? [] : `:${port}`);
  const marks = statuses.flatMap(({ name, state, crash }) => {
    if (state === "failed" || state === "unhealthy") return `🚨${name}`;
    return crash ? `💥${name}` : [];
  });
  showParts(runtime, checkout, "processes", [...ports, ...marks].map((text) => [0, text]));
}
