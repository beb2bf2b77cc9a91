// Splits CSV into rows. It is our own because it must tell `""` from an empty line, go on from one
// piece of a stream to the next, and start without loading Node's `Buffer`.
import { type Decoded, syntaxError } from "../source.ts";
import type { Dialect } from "./csv-dialect.ts";

const [QUOTE, SPACE, LINE_FEED, CARRIAGE_RETURN] = [...'" \n\r'].map((c) => c.charCodeAt(0));

/** The quote that closes the one at `open`, or -1. A pattern would overflow on a long field. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at !== -1 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}

export class CsvSplitter {
  private readonly text: string;
  private readonly delimiter: string;
  private readonly isSpaced: boolean;
  private rowHasContent = false;

  /** `at` is where the rows start, and later where the row starts that the text cuts short. */
  constructor(private readonly source: Decoded, dialect: Dialect, public at: number) {
    this.text = source.text;
    this.delimiter = dialect.delimiter;
    this.isSpaced = dialect.isSpaced;
  }

  /**
   * The next row that has content, or null at the end. With `mayContinue`, a quote that is still
   * open there is no error. `trims` drops the blanks around fields that are not quoted.
   */
  next(mayContinue: boolean, trims = false): string[] | null {
    while (this.at < this.text.length) {
      const start = this.at;
      const row = this.row(mayContinue, trims);
      if (!row) this.at = start;
      if (!row || this.rowHasContent) return row;
    }
    return null;
  }

  // The LF of a CRLF starts an empty row, which is dropped like any other.
  private row(mayContinue: boolean, trims: boolean): string[] | null {
    const row: string[] = [];
    this.rowHasContent = false;
    for (;;) {
      if (this.isSpaced) this.skipSpaces();
      const isQuoted = this.text.charCodeAt(this.at) === QUOTE;
      const field = isQuoted ? this.quotedField(mayContinue) : this.bareField();
      if (field === null) return null;
      row.push(trims && !isQuoted ? field.trim() : field);
      this.rowHasContent ||= isQuoted || field.trim() !== "";
      if (!this.text.startsWith(this.delimiter, this.at)) break;
      this.at += this.delimiter.length;
    }
    this.at++;
    return row;
  }

  /** A quote inside such a field is data, as in: 5" nail */
  private bareField(): string {
    const start = this.at;
    this.at = this.fieldEnd(start);
    return this.text.slice(start, this.at);
  }

  private quotedField(mayContinue: boolean): string | null {
    const open = this.at;
    const close = closingQuote(this.text, open);
    if (close === -1 && mayContinue) return null;
    this.at = this.fieldEnd(close + 1);
    if (close === -1 || this.text.slice(close + 1, this.at).trim()) {
      throw syntaxError(
        this.source,
        open,
        "this quoted field has no closing quote at its end",
        'Close it, write a quote inside it as "", or name another --delimiter.',
      );
    }
    const field = this.text.slice(open + 1, close);
    return field.includes('"') ? field.replaceAll('""', '"') : field;
  }

  private fieldEnd(start: number): number {
    const { text, delimiter } = this;
    const first = delimiter.charCodeAt(0);
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === LINE_FEED || code === CARRIAGE_RETURN) return at;
      if (code === first && text.startsWith(delimiter, at)) return at;
    }
    return text.length;
  }

  private skipSpaces(): void {
    while (this.text.charCodeAt(this.at) === SPACE) this.at++;
  }
}
