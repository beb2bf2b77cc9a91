/** A user's text on one line, unable to move the cursor or restyle the terminal. */
export function printable(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/[\t\n\r]+/g, " ").replace(/[\x00-\x1f\x7f-\x9f]/g, "\ufffd");
}
