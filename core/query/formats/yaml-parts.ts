// Parses a large YAML text in parts, since the events of all of it take 20 times its size.
//
// A part ends before a line that adds an entry to a block list or mapping that is still open. The
// next part gets a few lines in front that open the same collections at the same columns. Without
// the events that only close and reopen those, the parts give the events of the whole text.
import { COLLECTION_STYLE, type Event, EVENT_ID, parseEvents, YAMLException } from "js-yaml";
import { UserError } from "../../../runtime/errors.ts";
import { MAX_DEPTH } from "../limits.ts";
import type { Source } from "../source.ts";

const PART_LENGTH = 32_768;
/** The parser counts the scalar inside the deepest collection, and a key it has only tried. */
const PARSER_DEPTH = MAX_DEPTH + 2;
/** An event takes about 100 bytes, and each key or item can bring up to three. */
const MAX_ENTRIES_IN_PART = 8_000_000;

/** A line that starts with `- ` or a key. After a line that ends in `:` it would be the first. */
const ENTRY_LINE = /(?<=[^:]\n)( *)(?:(- )|(?:[\w/][^\s:]*|"[^"\\\n]*"|'[^'\n]*'):\s)/g;
/** Directives, `? ` keys and byte-order marks change the meaning of lines far below them. */
const NEEDS_WHOLE_TEXT = /^%|^[-: \t]*\?(?!\S)|\ufeff/m;

export interface YamlPart {
  text: string;
  /** What to add to an offset in `text` to get the one in the source. */
  shift: number;
  events: Event[];
  /** Those before it only reopen collections. */
  firstEvent: number;
}

/** Why the parser refused a part. `offset` is in `text`. */
export class YamlMistake extends Error {
  readonly text: string;
  readonly shift: number;
  readonly offset: number;
  readonly reason: string;

  constructor(part: Omit<YamlPart, "events">, error: YAMLException) {
    super(error.reason);
    this.text = part.text;
    this.shift = part.shift;
    this.offset = error.mark?.position ?? 0;
    this.reason = error.reason;
  }
}

/** A block list or mapping. */
interface Level {
  isList: boolean;
  column: number;
}

/** Counting is quick, whereas running out of memory takes minutes. */
function checkEntryCount(name: string, text: string): void {
  if (text.length < MAX_ENTRIES_IN_PART) return;
  const mark = /[,[{]|[-?:]\s/g;
  let count = 0;
  while (count <= MAX_ENTRIES_IN_PART && mark.test(text)) count++;
  if (count <= MAX_ENTRIES_IN_PART) return;
  throw new UserError(
    `Cannot read ${name}: it passes the limit of ${MAX_ENTRIES_IN_PART} keys and items.`,
    "Split it, or keep data of this size as JSON.",
  );
}

/** Gives an error as a value, since a part that was cut at the wrong line has one too. */
function parse(name: string, text: string): Event[] | YAMLException {
  checkEntryCount(name, text);
  try {
    return parseEvents(text, { maxDepth: PARSER_DEPTH });
  } catch (error) {
    if (error instanceof YAMLException) return error;
    throw error;
  }
}

function nextEntry(text: string, from: number): (Level & { start: number }) | undefined {
  ENTRY_LINE.lastIndex = from;
  const line = ENTRY_LINE.exec(text);
  return line ? { start: line.index, column: line[1].length, isList: !!line[2] } : undefined;
}

/** The block collections around the last value of a part, from the outside in. `...` ends all. */
function openLevels(text: string, events: Event[]): Level[] {
  const last = events.findLastIndex(({ type }) => type !== EVENT_ID.POP);
  const open: Event[] = [];
  for (let at = 0; at <= last; at++) {
    const { type } = events[at];
    if (type === EVENT_ID.POP) open.pop();
    else if (type !== EVENT_ID.SCALAR && type !== EVENT_ID.ALIAS) open.push(events[at]);
  }
  const [document] = open;
  if (document?.type === EVENT_ID.DOCUMENT && document.explicitEnd) return [];
  return open.flatMap((event) => {
    if (!("start" in event) || event.style !== COLLECTION_STYLE.BLOCK) return [];
    const column = event.start - text.lastIndexOf("\n", event.start) - 1;
    return { isList: event.type === EVENT_ID.SEQUENCE, column };
  });
}

/** The open levels down to the one that `entry` belongs to; none if it belongs to none. */
function levelsUpTo(entry: Level, open: Level[]): Level[] {
  const at = open.findIndex(({ column, isList }) => {
    return column === entry.column && isList === entry.isList;
  });
  return open.slice(0, at + 1);
}

/** The text from `start` to `end`, behind lines that open the `levels` in which it goes on. */
function cutOut(whole: string, levels: Level[], start: number, end?: number) {
  // The part's own first line opens the innermost level.
  const outer = levels.slice(0, -1);
  const lines = outer.map(({ isList, column }) => " ".repeat(column) + (isList ? "-\n" : "k:\n"));
  const opening = lines.join("");
  // There is one event for the document, one for each level and one for each `k`.
  const openingEvents = 1 + levels.length + outer.filter(({ isList }) => !isList).length;
  return {
    text: opening + whole.slice(start, end),
    shift: start - opening.length,
    firstEvent: levels.length > 0 ? openingEvents : 0,
  };
}

export function* yamlParts({ name, text }: Source, partLength = PART_LENGTH): Generator<YamlPart> {
  let levels: Level[] = [];
  let start = 0;
  const isCut = text.length > partLength && !NEEDS_WHOLE_TEXT.test(text);
  let next = isCut ? nextEntry(text, partLength) : undefined;
  while (next) {
    const part = cutOut(text, levels, start, next.start);
    const events = parse(name, part.text);
    const shared = Array.isArray(events) ? levelsUpTo(next, openLevels(part.text, events)) : [];
    if (Array.isArray(events) && shared.length > 0) {
      // The last events close the shared levels and the document.
      yield { ...part, events: events.slice(0, -shared.length - 1) };
      levels = shared;
      start = next.start;
      next = nextEntry(text, start + partLength);
    } else {
      // That line only looked like an entry. Doubling the part keeps the time linear.
      next = nextEntry(text, start + 2 * (next.start - start));
    }
  }
  const last = cutOut(text, levels, start);
  const events = parse(name, last.text);
  if (!Array.isArray(events)) throw new YamlMistake(last, events);
  yield { ...last, events };
}
