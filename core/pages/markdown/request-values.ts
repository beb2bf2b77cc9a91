// Values from the request never meet the Markdown parser. Each is replaced by a plain word before
// the parse, and put back afterwards as text.

const PLACEHOLDER = /zqvalue(\d+)zq/g;
const URL_ATTRIBUTE = /\s(?:href|src|action|formaction)\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'>]+)/gi;
/** The value would decide the address's scheme or host, or all of it. */
const DECIDES_TARGET = /^[^=]*=\s*["']?\s*([a-z][\w+.-]*:)?([/\\]{2}[^/?#]*|[\w+.-]*)zqvalue/i;
const CHARACTERS: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'" };

/** What `| uri` has encoded already is not encoded again. */
function encodeForUrl(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(/%25([\dA-F]{2})/g, "%$1")
    .replaceAll("'", "%27");
}

export class RequestValues {
  /** Escaped for HTML. */
  private readonly values: string[] = [];

  get isEmpty(): boolean {
    return this.values.length === 0;
  }

  /** Gives the word that stands for a value. */
  readonly hide = (html: string): string => `zqvalue${this.values.push(html) - 1}zq`;

  /** For plain text, such as the code in a fence. */
  restoreText(text: string): string {
    return text.replace(PLACEHOLDER, (word, index) => this.textOf(index) ?? word);
  }

  /** A value may be part of an address's path or query, but never chooses where a link leads. */
  restoreHtml(html: string): string {
    return html
      .replace(URL_ATTRIBUTE, (attribute) => this.restoreUrl(attribute))
      .replace(PLACEHOLDER, (word, index) => this.values[index] ?? word);
  }

  private restoreUrl(attribute: string): string {
    if (DECIDES_TARGET.test(attribute)) return "";
    return attribute.replace(PLACEHOLDER, (word, at) => encodeForUrl(this.textOf(at) ?? word));
  }

  private textOf(index: number): string | undefined {
    return this.values[index]?.replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => CHARACTERS[name]);
  }
}
