// How an indicator looks in a prompt.
import { printable } from "../../../runtime/text/printable.ts";
import { OVERDUE_GLYPH } from "../overdue.ts";
import type { Indicator } from "../record.ts";
import { colourOf, glyphOf } from "../status-words.ts";

export interface PromptStyle {
  /** Adds each indicator's label. */
  extended: boolean;
  /** The seconds after which an indicator is coloured as stale; null for no colours. */
  maxAge: number | null;
}

/** What colours are written for. A line editor must be told that an escape takes no room. */
export type OutputTarget = "terminal" | "line-editor" | "tmux";

const ANSI = { red: 31, green: 32, yellow: 33, cyan: 36 };
type Colour = keyof typeof ANSI;

export interface Segment {
  text: string;
  colour?: Colour;
  /** The last epoch second at which it is not stale. */
  freshUntil: number;
  /** What it reads once its collector has stopped running. */
  overdue?: { after: number; text: string };
}

/** A time that never comes, and that every shell can still compare. */
export const NEVER = 99_999_999_999;

/** It is overdue `after` that epoch second. */
export function segmentOf(indicator: Indicator, style: PromptStyle, after = NEVER): Segment {
  const { icon, label, status, updated_at } = indicator;
  const [initial = ""] = label;
  const name = printable(style.extended ? icon + label : icon.trim() || initial);
  const segment: Segment = { text: glyphOf(status) + name, freshUntil: NEVER };
  if (style.maxAge !== null) {
    segment.colour = colourOf(status);
    segment.freshUntil = Math.min(Math.floor(updated_at) + style.maxAge, NEVER);
  }
  if (after < NEVER) segment.overdue = { after, text: OVERDUE_GLYPH.text + name };
  return segment;
}

/** The epoch seconds after which a segment looks different, though nothing was written. */
export function changeTimes({ freshUntil, overdue }: Segment): number[] {
  return [freshUntil, overdue?.after ?? NEVER];
}

export function segmentAt(segment: Segment, now: number): Pick<Segment, "text" | "colour"> {
  const { text, colour, freshUntil, overdue } = segment;
  if (overdue && now > overdue.after) return { text: overdue.text, colour: colour && "yellow" };
  return { text, colour: colour && now > freshUntil ? "yellow" : colour };
}

/** `codes` are those of an ANSI escape, such as `1;34`. */
export function withAnsi(codes: string | number, text: string, target: OutputTarget): string {
  const [open, close] = target === "line-editor" ? ["\x01", "\x02"] : ["", ""];
  return `${open}\x1b[${codes}m${close}${text}${open}\x1b[0m${close}`;
}

export function paintSegment(segment: Segment, now: number, target: OutputTarget): string {
  const { text, colour } = segmentAt(segment, now);
  if (target !== "tmux") return colour ? withAnsi(ANSI[colour], text, target) : text;
  const inert = text.replaceAll("#", "##");
  return colour ? `#[fg=${colour}]${inert}#[default]` : inert;
}

export function paintSegments(segments: Segment[], now: number, target: OutputTarget): string {
  return segments.map((segment) => paintSegment(segment, now, target)).join(" ");
}
