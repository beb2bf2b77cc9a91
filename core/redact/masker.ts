// The one masker. Its time grows with the text, however many secrets it knows.
import { credentialSpans, holdsSecret, maskSpans, REDACTED, type Span } from "./secrets.ts";

export type Mask = (text: string) => string;

type Finder = (text: string) => Span[];

/** Below this length a value could be part of any word, so it is masked only where it stands alone. */
const DISTINCTIVE_LENGTH = 6;

// deno-lint-ignore no-control-regex
const COLOUR_CODE = /\x1b\[[\d;:]*[mK]/g;
/** One character as a URL or JSON escapes it. Every encoder has its own idea of which need it. */
const ESCAPE =
  /%[0-7][\da-f]|%[cd][\da-f]%[89ab][\da-f]|%e[\da-f](?:%[89ab][\da-f]){2}|%f[0-4](?:%[89ab][\da-f]){3}|\\u[\da-f]{4}|\\\//gi;

function unescaped(escape: string): string {
  try {
    return escape[0] === "%" ? decodeURIComponent(escape) : JSON.parse(`"${escape}"`);
  } catch {
    return escape;
  }
}

/** Searches the text as it reads once `pattern` is replaced, and gives places in the text itself. */
function findThrough(text: string, pattern: RegExp, replace: Mask, find: Finder): Span[] {
  /** From each place in the replaced text on, how far the text itself is ahead. */
  const shifts = [{ from: 0, by: 0 }];
  const replaced = text.replace(pattern, (match, index: number) => {
    const replacement = replace(match);
    const by = shifts.at(-1)!.by + match.length - replacement.length;
    shifts.push({ from: index + match.length - by, by });
    return replacement;
  });
  const placeOf = (index: number) => {
    let [low, high] = [0, shifts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (shifts[middle].from <= index) low = middle;
      else high = middle;
    }
    return index + shifts[low].by;
  };
  return find(replaced).map(([start, end]) => [placeOf(start), placeOf(end)]);
}

/** A form sends a blank as `+`. */
const withBlanks = (text: string) => text.replaceAll("+", " ");

/** The forms of a value: unchanged, decoded, JSON-escaped, and each of its lines. */
function spellingsOf(value: string): string[] {
  const lines = value.split("\n").filter((line) => line.length >= 2 * DISTINCTIVE_LENGTH);
  return [value, value.replace(ESCAPE, unescaped), JSON.stringify(value).slice(1, -1), ...lines]
    .map((spelling) => withBlanks(spelling.trim()));
}

function standsAlone(text: string, start: number, end: number): boolean {
  return !/([A-Za-z\d]|\d\.)$/.test(text.slice(Math.max(0, start - 2), start)) &&
    !/^([A-Za-z\d]|\.\d)/.test(text.slice(end, end + 2));
}

const pairAt = (text: string, at: number) =>
  (text.charCodeAt(at) << 8 ^ text.charCodeAt(at + 1)) & 0xffff;

export class Masker {
  private readonly spellings = new Set<string>();
  /** The lengths of the spellings that start alike, longest first. */
  private readonly lengthsByStart = new Map<string, number[]>();
  /** Which two characters start a spelling: most places in a text are passed on this alone. */
  private readonly firstPairs = new Uint8Array(0x10000);

  constructor(secrets: Iterable<string> = []) {
    // A short secret must not be found inside an earlier mask.
    this.learn([REDACTED, ...secrets]);
  }

  learn(secrets: string[]): void {
    for (const spelling of secrets.filter(holdsSecret).flatMap(spellingsOf)) {
      if (spelling.length < 2 || this.spellings.has(spelling)) continue;
      this.spellings.add(spelling);
      this.firstPairs[pairAt(spelling, 0)] = 1;
      const start = spelling.slice(0, DISTINCTIVE_LENGTH);
      const lengths = new Set(this.lengthsByStart.get(start)).add(spelling.length);
      this.lengthsByStart.set(start, [...lengths].sort((a, b) => b - a));
    }
  }

  /** Hides the secrets that it has learnt, and whatever looks like one. Colours stay. */
  readonly mask: Mask = (text) => {
    const find: Finder = (plain) => [...this.knownSpans(plain), ...credentialSpans(plain)];
    const isColoured = text.includes("\x1b");
    return maskSpans(
      text,
      isColoured ? findThrough(text, COLOUR_CODE, () => "", find) : find(text),
    );
  };

  /** Hides only what it has learnt. */
  readonly maskKnown: Mask = (text) => maskSpans(text, this.knownSpans(text));

  private knownSpans(text: string): Span[] {
    const find: Finder = (plain) => this.literalSpans(withBlanks(plain));
    if (text.search(ESCAPE) < 0) return find(text);
    return [...find(text), ...findThrough(text, ESCAPE, unescaped, find)];
  }

  private literalSpans(text: string): Span[] {
    const spans: Span[] = [];
    for (let at = 0; at < text.length - 1; at++) {
      const length = this.firstPairs[pairAt(text, at)] && this.lengthAt(text, at);
      if (!length) continue;
      spans.push([at, at + length]);
      at += length - 1;
    }
    return spans;
  }

  /** The length of the longest secret that starts here, or 0. */
  private lengthAt(text: string, at: number): number {
    const isKnown = (length: number) =>
      at + length <= text.length && this.spellings.has(text.slice(at, at + length));
    const long = this.lengthsByStart.get(text.slice(at, at + DISTINCTIVE_LENGTH))
      ?.find((length) => length >= DISTINCTIVE_LENGTH && isKnown(length));
    if (long) return long;
    for (let length = DISTINCTIVE_LENGTH - 1; length > 1; length--) {
      if (isKnown(length) && standsAlone(text, at, at + length)) return length;
    }
    return 0;
  }
}

/** A copy of JSON data with every string masked. */
export function maskData<T>(data: T, mask: Mask): T {
  return JSON.parse(
    JSON.stringify(data, (_, value) => typeof value === "string" ? mask(value) : value),
  );
}
