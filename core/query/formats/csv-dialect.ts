// Which character separates a CSV file's fields.
import { UserError } from "../../../runtime/errors.ts";
import type { Decoded } from "../source.ts";

const NAMES: Record<string, string> = { ",": "comma", ";": "semicolon", "\t": "tab", "|": "pipe" };
const SAMPLE_CHARACTERS = 65_536;
const SAMPLE_ROWS = 100;
const QUOTED_FIELD = /(?<=(?:^|[\r\n,;\t|]) *)"[^"]*(?:""[^"]*)*"?/g;
const SEP_LINE = /^"?sep=([^\n\r])"?[,;\t]*(?:\r*\n|\r|$)/i;

export interface Dialect {
  delimiter: string;
  /** Where the rows begin: after Excel's `sep=` line and any skipped ones. */
  start: number;
  /** The file is written as `a, "b, c"`, with blanks that are not data. */
  isSpaced: boolean;
}

/** The first rows, with the content of quoted fields taken out. */
function sampleRows(text: string): string[] {
  const lines = text.slice(0, SAMPLE_CHARACTERS).replace(QUOTED_FIELD, '""').split(/[\r\n]/);
  return lines.filter((line) => line.trim()).slice(0, SAMPLE_ROWS);
}

/** How many rows agree on a number of columns above one. */
function agreement(rows: string[], delimiter: string): number {
  const widths = rows.map((row) => row.split(delimiter).length).filter((width) => width > 1);
  return Math.max(0, ...Map.groupBy(widths, (width) => width).values().map((same) => same.length));
}

function ambiguity(name: string, delimiters: string[]): UserError {
  const names = delimiters.map((delimiter) => NAMES[delimiter]);
  return new UserError(
    `Cannot read ${name}: its delimiter could be a ${names.join(" or a ")}.`,
    `Say which with ${names.map((choice) => `--delimiter ${choice}`).join(" or ")}.`,
  );
}

function detectDelimiter(name: string, rows: string[]): string {
  if (/\.(?:tsv|tab)$/i.test(name) && rows[0]?.includes("\t")) return "\t";
  const contenders = Object.keys(NAMES)
    .map((delimiter) => ({ delimiter, score: agreement(rows, delimiter) }))
    .filter(({ delimiter, score }) => rows[0]?.includes(delimiter) || score * 2 > rows.length);
  const best = Math.max(...contenders.map(({ score }) => score));
  const winners = contenders.filter(({ score }) => score === best).map((one) => one.delimiter);
  if (winners.length > 1) throw ambiguity(name, winners);
  const [winner = ","] = winners;
  // Absent from the first row, it is either below a title or part of a single column's values.
  if (winner !== "," && !rows[0].includes(winner)) throw ambiguity(name, [winner, ","]);
  return winner;
}

function namedDelimiter(given: string): string {
  const delimiter = Object.keys(NAMES).find((key) => NAMES[key] === given) ??
    given.replace("\\t", "\t");
  if (/^[^"\r\n]$/u.test(delimiter)) return delimiter;
  throw new UserError(
    `Cannot use "${given}" as the delimiter.`,
    `Give --delimiter one character, or one of ${Object.values(NAMES).join(", ")}.`,
  );
}

function afterLines(text: string, start: number, count: number): number {
  const lineEnd = /\r*\n|\r|$/g;
  lineEnd.lastIndex = start;
  for (let done = 0; done < count && lineEnd.lastIndex < text.length; done++) lineEnd.test(text);
  return lineEnd.lastIndex;
}

export function dialectOf({ name, text, options }: Decoded): Dialect {
  const declared = SEP_LINE.exec(text);
  const start = afterLines(text, declared?.[0].length ?? 0, options.skipLines ?? 0);
  const rows = sampleRows(text.slice(start));
  const delimiter = options.delimiter === undefined
    ? declared?.[1] ?? detectDelimiter(name, rows)
    : namedDelimiter(options.delimiter);
  const hasSpacedQuote = delimiter !== "\t" && rows.some((row) => row.includes(`${delimiter} ""`));
  // A header typed as `a, b` shows that the blank after a delimiter is layout.
  const [, ...names] = options.header ? rows[0]?.split(delimiter) ?? [] : [];
  const hasSpacedHeader = names.length > 0 && names.every((cell) => /^ +\S/.test(cell));
  return { delimiter, start, isSpaced: hasSpacedQuote || hasSpacedHeader };
}
