/** A user's text on one line, unable to move the cursor or restyle the terminal. */
export function printable(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/[\t\n\r]+/g, " ").replace(/[\x00-\x1f\x7f-\x9f]/g, "\ufffd");
}

const CONTROL_CODE =
  // deno-lint-ignore no-control-regex
  /\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\r+\n?|[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;
// deno-lint-ignore no-control-regex
const COLOUR_CODE = /^\x1b\[[\d;:]*m$/;
const RESET_COLOURS = "\x1b[0m";

/**
 * Text from elsewhere, safe to show on a terminal. Lines, tabs and colours stay, and the colours
 * end with the text. Codes that set the title or the clipboard, or move the cursor, are dropped.
 */
export function forTerminal(text: string): string {
  let lastColour = RESET_COLOURS;
  const safe = text.replace(CONTROL_CODE, (code) => {
    if (COLOUR_CODE.test(code)) {
      lastColour = code;
      return code;
    }
    // A lone carriage return would let what follows overwrite the line.
    if (code.startsWith("\r")) return "\n";
    return code.length > 1 ? "" : "\ufffd";
  });
  return lastColour === RESET_COLOURS ? safe : safe + RESET_COLOURS;
}

/** The same text with no colours either. */
export function withoutTerminalCodes(text: string): string {
  return forTerminal(text).replace(CONTROL_CODE, "");
}
