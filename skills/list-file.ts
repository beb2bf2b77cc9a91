// Files with one item per line, such as `ddfile` and `aptfile`.
import { readText } from "../runtime/text/decode.ts";

/** The item on a line, which is empty for a blank line or a comment. */
export function itemOn(line: string): string {
  return line.replace(/(^|\s)#.*/, "").trim();
}

export function readList(file: string): string[] {
  return (readText(file) ?? "").split("\n").map(itemOn).filter(Boolean);
}
