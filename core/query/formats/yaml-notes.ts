// What is valid YAML, but probably not what the writer meant or not visible in the result.
import { positionAt } from "../../../runtime/text/decode.ts";
import { nameLookAlike } from "../../../runtime/text/hints.ts";
import type { Decoded } from "../source.ts";
import { isImpossibleDate } from "../values.ts";

const WHOLE_DATE = /^\d{4}-\d\d-\d\d(?:$|[Tt ]\d\d?:)/;
const ODD_BLANK = /[\xa0\u2000-\u200b\u202f\u3000\ufeff]/;
/** Where such a blank was meant to indent or to separate. */
const AS_LAYOUT = new RegExp(`(?<=^|^-|:)${ODD_BLANK.source}|${ODD_BLANK.source}$`);

/** Keeps the first note of each kind. */
export class YamlNotes {
  private readonly localTags = new Set<string>();
  private readonly byKind = new Map<string, string>();
  private readonly hasOddBlanks: boolean;

  constructor(private readonly source: Decoded) {
    this.hasOddBlanks = ODD_BLANK.test(source.text);
  }

  localTag(tag: string): void {
    this.localTags.add(tag);
  }

  placeholder(offset: number): void {
    this.add("placeholder", offset, "an unquoted {{ placeholder }}", "it is read as text");
  }

  structuredKey(offset: number): void {
    this.add("key", offset, "a list or mapping as a key", "the key is shown as JSON");
  }

  checkPlainText(text: string, offset: number): void {
    if (text[4] === "-" && WHOLE_DATE.test(text) && isImpossibleDate(text)) {
      this.add("date", offset, "a date that does not exist", "it is read as text");
    }
    const blank = this.hasOddBlanks && AS_LAYOUT.exec(text)?.[0];
    if (blank) this.add("blank", offset, nameLookAlike(blank)!, "YAML reads it as text");
  }

  report(): void {
    const { name, note } = this.source;
    const tags = [...this.localTags].join(", ");
    if (tags) note(`${name} has tags (${tags}); their values are read without them.`);
    this.byKind.forEach((message) => note(message));
  }

  private add(kind: string, offset: number, what: string, outcome: string): void {
    if (this.byKind.has(kind)) return;
    const { line } = positionAt(this.source.text, offset);
    this.byKind.set(kind, `${this.source.name} has ${what} at line ${line}; ${outcome}.`);
  }
}
