// The text of `ps1 --full`. cli/shell/full-line.bash and .fish put the same parts together, from
// these tables.
import { printable } from "../../runtime/text/printable.ts";
import { shortFolder } from "./line.ts";
import { type OutputTarget, withAnsi } from "../indicators/prepared/segments.ts";

/** The ANSI codes of each part. */
export const PART_STYLES = {
  host: "33",
  folder: "1;34",
  branch: "32",
  operation: "1;31",
  lastKnown: "2",
  ports: "36",
  jobs: "35",
  duration: "33",
  status: "1;31",
};

/** In the order in which they are shown and stored. */
export const COUNTS = [
  { name: "ahead", sign: "⇡", codes: "36" },
  { name: "behind", sign: "⇣", codes: "36" },
  { name: "staged", sign: "+", codes: "32" },
  { name: "modified", sign: "!", codes: "33" },
  { name: "untracked", sign: "?", codes: "34" },
  { name: "conflicted", sign: "~", codes: "31" },
  { name: "stashes", sign: "*", codes: "35" },
] as const;

/** A command's time is shown from this many seconds. */
export const LONG_COMMAND_SECONDS = 2;

export interface CheckoutParts {
  branch: string;
  operation: string | null;
  counts: number[];
  /** False when the counts are only the last known ones. */
  isCurrent: boolean;
  /** Its ports and dev processes. */
  prepared: Part[];
}

export interface FullParts {
  /** Already painted. */
  indicators: string;
  ticket: string;
  /** `user@host`, or nothing. */
  host: string;
  home: string;
  folder: string;
  checkout: CheckoutParts | null;
  jobs: number;
  /** Of the last command, in seconds. */
  duration: number;
  status: number;
}

type Part = [codes: string, text: string];

function durationText(seconds: number): string {
  const minutes = Math.floor(seconds / 60);
  if (minutes >= 60) return `${Math.floor(minutes / 60)}h${minutes % 60}m`;
  return minutes > 0 ? `${minutes}m${seconds % 60}s` : `${seconds}s`;
}

function checkoutParts(checkout: CheckoutParts): Part[] {
  const { branch, operation, counts, isCurrent, prepared } = checkout;
  return [
    [PART_STYLES.branch, branch && `🌿${branch}`],
    [PART_STYLES.operation, operation ?? ""],
    ...COUNTS.map(({ sign, codes }, at): Part => [codes, counts[at] ? sign + counts[at] : ""]),
    [PART_STYLES.lastKnown, isCurrent ? "" : "…"],
    ...prepared,
  ];
}

/** With no `target`, the text has no colours. */
export function fullPromptText(parts: FullParts, target: OutputTarget | null): string {
  const { indicators, ticket, host, home, folder, checkout, jobs, duration, status } = parts;
  const styled: Part[] = [
    [PART_STYLES.host, host],
    [PART_STYLES.folder, shortFolder(home, folder)],
    ...checkout ? checkoutParts(checkout) : [],
    [PART_STYLES.jobs, jobs > 0 ? `&${jobs}` : ""],
    [PART_STYLES.duration, duration >= LONG_COMMAND_SECONDS ? durationText(duration) : ""],
    [PART_STYLES.status, status > 0 ? `✘${status}` : ""],
  ];
  const painted = styled
    .filter(([, text]) => text !== "")
    .map(([codes, text]) => target ? withAnsi(codes, printable(text), target) : printable(text));
  const line = [indicators, ticket && `🎫:${printable(ticket)}`, ...painted];
  return `${line.filter(Boolean).join(" ")}\n> `;
}
