// Explains a text that the parser refused. That parser is quick, but it often notices a mistake
// lines later and calls it bad indentation, so the slower `yaml` package takes a second look.
import type { YAMLException } from "js-yaml";
import { Composer, Parser } from "yaml";
import type { UserError } from "../../../runtime/errors.ts";
import { positionAt } from "../../../runtime/text/decode.ts";
import { hintForLine } from "../../../runtime/text/hints.ts";
import { tooDeep } from "../limits.ts";
import { type Decoded, syntaxError } from "../source.ts";

/** The second look takes about a second at this length. */
const MAX_SECOND_LOOK = 1_000_000;

function secondLook(text: string, offset: number): { offset: number; reason: string } | undefined {
  if (offset > MAX_SECOND_LOOK) return undefined;
  const lineEnd = text.indexOf("\n", offset);
  const tokens = new Parser().parse(lineEnd < 0 ? text : text.slice(0, lineEnd));
  for (const { errors: [error] } of new Composer({ uniqueKeys: false }).compose(tokens)) {
    if (error) return { offset: Math.min(error.pos[0], offset), reason: error.message };
  }
}

/** Looks at the line of the mistake, then at the one before it that has content. */
function hintNear({ text }: Decoded, offset: number): string | undefined {
  const lines = text.split("\n", positionAt(text, offset).line);
  const previous = lines.slice(0, -1).findLastIndex((line) => line.trim());
  for (const index of [lines.length - 1, previous].filter((index) => index >= 0)) {
    const hint = hintForLine(lines[index], index + 1);
    if (hint) return hint;
    if (/(?:^|[:-] )\s*\{[{%]/.test(lines[index])) {
      return `Line ${index + 1} has a template's placeholder. Quote it, or render the template.`;
    }
  }
}

export function explainMistake(source: Decoded, mistake: YAMLException): UserError {
  if (mistake.reason.includes("maxDepth")) return tooDeep(source.name);
  const noticed = { offset: mistake.mark?.position ?? 0, reason: mistake.reason };
  const { offset, reason } = secondLook(source.text, noticed.offset) ?? noticed;
  return syntaxError(source, offset, reason, hintNear(source, offset));
}
