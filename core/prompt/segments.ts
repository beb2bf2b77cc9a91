// How an indicator looks in a prompt.
import { printable } from "../../runtime/text/printable.ts";
import { colourOf, glyphOf, type Indicator } from "../indicators/mod.ts";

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
}

/** A time that never comes, and that every shell can still compare. */
export const NEVER = 99_999_999_999;

export function segmentOf(indicator: Indicator, { extended, maxAge }: PromptStyle): Segment {
  const { icon, label, status, updated_at } = indicator;
  const [initial = ""] = label;
  const text = printable(glyphOf(status) + (extended ? icon + label : icon.trim() || initial));
  if (maxAge === null) return { text, freshUntil: NEVER };
  const freshUntil = Math.min(Math.floor(updated_at) + maxAge, NEVER);
  return { text, colour: colourOf(status), freshUntil };
}

export function paintSegment(segment: Segment, now: number, target: OutputTarget): string {
  const text = target === "tmux" ? segment.text.replaceAll("#", "##") : segment.text;
  if (!segment.colour) return text;
  const colour = now > segment.freshUntil ? "yellow" : segment.colour;
  if (target === "tmux") return `#[fg=${colour}]${text}#[default]`;
  const [open, close] = target === "line-editor" ? ["\x01", "\x02"] : ["", ""];
  return `${open}\x1b[${ANSI[colour]}m${close}${text}${open}\x1b[0m${close}`;
}

export function paintSegments(segments: Segment[], now: number, target: OutputTarget): string {
  return segments.map((segment) => paintSegment(segment, now, target)).join(" ");
}
