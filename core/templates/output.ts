import { append, slice, type Text } from "./marked-text.ts";

export class Output {
  text: Text = "";
  private sectionStart = 0;

  write(text: Text): void {
    this.text = append(this.text, text);
  }

  /** Each TRY, block and file is a section. The function returned ends it. */
  beginSection(): () => void {
    const outerStart = this.sectionStart;
    this.sectionStart = this.text.length;
    return () => this.sectionStart = outerStart;
  }

  /** Drops what the innermost section has written. */
  clear(): void {
    this.text = slice(this.text, 0, this.sectionStart);
  }
}
