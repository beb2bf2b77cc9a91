// Changes one value in the text of a JSON file, and leaves the rest of the text as it is. The
// library's own `modify` moves comments to other entries, and takes quadratic time on one line.
import { type Node, parseTree } from "jsonc-parser";

export type JsonPath = (string | number)[];

const COMMENT = String.raw`\/\/.*|\/\*[^]*?\*\/`;
const TRIVIA = new RegExp(String.raw`\s+|${COMMENT}`, "y");
const SAME_LINE_TRIVIA = new RegExp(String.raw`[ \t]+|${COMMENT}`, "y");

const endOf = (node: Node) => node.offset + node.length;

function splice(text: string, from: number, to: number, inserted = ""): string {
  return text.slice(0, from) + inserted + text.slice(to);
}

function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  while (pattern.test(text)) offset = pattern.lastIndex;
  return offset;
}

function commaAfter(text: string, entry: Node): number | null {
  const next = skip(TRIVIA, text, endOf(entry));
  return text[next] === "," ? next : null;
}

/** The end of entry `index` with its comma and the comments that end its line. -1 is the bracket. */
function endWithComments(text: string, container: Node, index: number): number {
  const entry = container.children![index];
  const end = entry ? (commaAfter(text, entry) ?? endOf(entry) - 1) + 1 : container.offset + 1;
  const afterComments = skip(SAME_LINE_TRIVIA, text, end);
  return /[\n\]}]/.test(text[afterComments]) ? afterComments : end;
}

function indentAt(text: string, offset: number): string {
  const lineStart = text.lastIndexOf("\n", offset) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, offset))![0];
}

function indentStep(text: string): string {
  return /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
}

function isOnOneLine(text: string, container: Node): boolean {
  return container.children!.length > 0 &&
    !text.slice(container.offset, endOf(container)).includes("\n");
}

/** With no `indent`, the value goes on one line. */
function format(text: string, value: unknown, indent: string | null): string {
  if (indent === null) return JSON.stringify(value);
  return JSON.stringify(value, null, indentStep(text)).replaceAll("\n", `\n${indent}`);
}

function insert(text: string, container: Node, index: number, label: string, value: unknown) {
  const entries = container.children!;
  const outer = indentAt(text, container.offset);
  const last = entries.at(-1);
  const usual = last ? indentAt(text, last.offset) : outer;
  const inner = usual === outer ? outer + indentStep(text) : usual;
  const indent = isOnOneLine(text, container) ? null : inner;
  const entry = (indent === null ? " " : `\n${indent}`) + label + format(text, value, indent);
  if (index < entries.length) {
    const at = endWithComments(text, container, index - 1);
    return splice(text, at, at, `${entry},`);
  }
  // The entry goes after every comment, and the comma before them.
  const bracket = endOf(container) - 1;
  const at = text.slice(0, bracket).trimEnd().length;
  const lineBreak = indent !== null && !text.slice(at, bracket).includes("\n") ? `\n${outer}` : "";
  const needsComma = last && commaAfter(text, last) === null;
  const added = splice(text, at, at, entry + (last && !needsComma ? "," : "") + lineBreak);
  return needsComma ? splice(added, endOf(last), endOf(last), ",") : added;
}

/** The entry's own comments go with it: those that end its line, and those right above it. */
function removeEntry(text: string, container: Node, index: number): string {
  const [before, entry] = [container.children![index - 1], container.children![index]];
  let from = endWithComments(text, container, index - 1);
  const to = endWithComments(text, container, index);
  // A comment with a blank line below it is a heading, and stays.
  for (let at = from; at < entry.offset; at = TRIVIA.lastIndex) {
    TRIVIA.lastIndex = at;
    if (/\n[ \t]*\n/.test(TRIVIA.exec(text)![0])) from = at;
  }
  // What follows must not land in a comment that ends the line above.
  const joinsLines = text[to] !== "\n" && text.slice(from, entry.offset).includes("\n");
  const removed = splice(text, from, to, joinsLines ? `\n${indentAt(text, entry.offset)}` : "");
  const spareComma = before && commaAfter(text, entry) === null ? commaAfter(text, before) : null;
  return spareComma === null ? removed : splice(removed, spareComma, spareComma + 1);
}

/** Of a key that is there twice, the last counts. */
function indexIn({ type, children = [] }: Node, key: string | number): number {
  if (type === "array") return typeof key === "number" && key < children.length ? key : -1;
  return children.findLastIndex((property) => property.children![0].value === key);
}

function nest(path: JsonPath, value: unknown): unknown {
  return path.reduceRight(
    (inner, key) => typeof key === "number" ? [inner] : { [key]: inner },
    value,
  );
}

/**
 * Sets the value at `path` in well-formed text. `undefined` removes it, and index -1 appends. With
 * `inserting`, a value for an array goes before the one at that index, not in its place.
 */
export function setInJson(text: string, path: JsonPath, value: unknown, inserting = false): string {
  let node = parseTree(text, [], { allowTrailingComma: true })!;
  let isInline = false;
  let depth = 0;
  for (; depth < path.length; depth++) {
    const key = path[depth];
    const isArray = typeof key === "number";
    if (node.type !== (isArray ? "array" : "object")) break;
    const index = indexIn(node, key);
    const isLast = depth === path.length - 1;
    if (value === undefined && index < 0) return text;
    if (value === undefined && isLast) {
      const removed = removeEntry(text, node, index);
      return isArray ? removed : setInJson(removed, path, undefined);
    }
    if (index < 0 || (inserting && isLast)) {
      const label = isArray ? "" : `${JSON.stringify(key)}: `;
      return insert(
        text,
        node,
        index < 0 ? Infinity : index,
        label,
        nest(path.slice(depth + 1), value),
      );
    }
    isInline = isOnOneLine(text, node);
    node = isArray ? node.children![index] : node.children![index].children![1];
  }
  if (value === undefined) return text;
  const indent = isInline ? null : indentAt(text, node.offset);
  return splice(
    text,
    node.offset,
    endOf(node),
    format(text, nest(path.slice(depth), value), indent),
  );
}
