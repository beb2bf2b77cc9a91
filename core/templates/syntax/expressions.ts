import { ownValue } from "../../../runtime/json.ts";
import { Reader, type Token, tokenizeCode } from "./tokens.ts";
import { type Assignment, type Expression, literal, type PathStep } from "./tree.ts";

/** Perl's order, loosest first, since Template Toolkit leaves its operators to Perl. */
const LEVELS = [
  ["||"],
  ["&&"],
  ["==", "!="],
  ["<", "<=", ">", ">="],
  ["+", "-", "_"],
  ["*", "/", "%"],
  ["DIV"],
];
const LEVEL_OF = new Map(LEVELS.flatMap((types, level) => types.map((type) => [type, level])));

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };
const QUOTED_PART = /\\([^])|\$\{([^{}]*)\}|\$(\w[\w.]*)|[^\\$]+|[^]/g;

export const PATH_STARTS = ["word", "$", "${"];
export const VALUE_STARTS = [...PATH_STARTS, "number", "string", "quoted", "(", "[", "{", "!", "-"];

export function variable(name: string): Expression {
  return { kind: "variable", path: [{ key: literal(name), args: [] }] };
}

function parseEmbedded(code: string, line: number, depth: number): Expression {
  const reader = new Reader(tokenizeCode(code, line), depth);
  const value = parseExpression(reader);
  reader.expect(";", '"}"');
  return value;
}

function parseQuoted({ text, line }: Token, depth: number): Expression {
  const parts: Expression[] = [];
  for (const [written, escaped, braced, bare] of text.matchAll(QUOTED_PART)) {
    if (braced) parts.push(parseEmbedded(braced, line, depth));
    else if (bare) {
      // A full stop after a name ends the sentence.
      const [name] = bare.match(/^\w+(?:\.\w+)*/)!;
      parts.push(parseEmbedded(name, line, depth), literal(bare.slice(name.length)));
    } else parts.push(literal(escaped ? ownValue(ESCAPES, escaped) ?? escaped : written));
  }
  const texts = parts.flatMap((part) => part.kind === "literal" ? [part.value] : []);
  return texts.length === parts.length ? literal(texts.join("")) : { kind: "interpolation", parts };
}

function parseKey(reader: Reader): Expression {
  if (reader.accept("$")) return variable(reader.expect("word", "a name").text);
  if (!reader.accept("${")) return literal(reader.expect("word", "a name").text);
  const key = parseExpression(reader);
  reader.expect("}");
  return key;
}

function parseStep(reader: Reader): PathStep {
  const index = reader.accept("number");
  return { key: index ? literal(index.text) : parseKey(reader), args: parseBracketedArgs(reader) };
}

function parseMembers(reader: Reader, path: PathStep[]): PathStep[] {
  while (reader.accept(".")) reader.checkChain(path.push(parseStep(reader)));
  return path;
}

export function parsePath(reader: Reader): PathStep[] {
  return parseMembers(reader, [parseStep(reader)]);
}

function parseList(reader: Reader): Expression {
  const items: Expression[] = [];
  for (reader.skipCommas(); !reader.accept("]"); reader.skipCommas()) {
    items.push(parseExpression(reader));
    if (items.length > 1 || !reader.accept("TO")) continue;
    const to = parseExpression(reader);
    reader.expect("]");
    return { kind: "range", from: items[0], to };
  }
  return { kind: "list", items };
}

function parseHash(reader: Reader): Expression {
  const entries: [Expression, Expression][] = [];
  for (reader.skipCommas(); !reader.accept("}"); reader.skipCommas()) {
    const key = reader.isAt("string", "quoted", "number") ? parseValue(reader) : parseKey(reader);
    reader.expect("=", '"=>"');
    entries.push([key, parseExpression(reader)]);
  }
  return { kind: "hash", entries };
}

function parseGroup(reader: Reader): Expression {
  const inner = parseExpression(reader);
  const assignment = finishAssignment(reader, inner);
  reader.expect(")");
  return assignment ? { kind: "assignment", ...assignment } : inner;
}

function parseValue(reader: Reader): Expression {
  const token = reader.peek();
  if (reader.accept("number")) return literal(Number(token.text));
  if (reader.accept("string")) return literal(token.text.replace(/\\([\\'])/g, "$1"));
  if (reader.accept("quoted")) return parseQuoted(token, reader.depth);
  if (reader.accept("[")) return parseList(reader);
  if (reader.accept("{")) return parseHash(reader);
  if (reader.accept("(")) return parseGroup(reader);
  return reader.unexpected("a value");
}

export function parseTerm(reader: Reader): Expression {
  if (reader.isAt(...PATH_STARTS)) return { kind: "variable", path: parsePath(reader) };
  const target = parseValue(reader);
  return reader.isAt(".") ? { kind: "member", target, path: parseMembers(reader, []) } : target;
}

function parseUnary(reader: Reader): Expression {
  const sign = reader.accept("!", "-");
  if (!sign) return parseTerm(reader);
  const operand = reader.nested(() => parseUnary(reader));
  if (sign.type === "!") return { kind: "not", operand };
  return { kind: "binary", operator: "-", left: literal(0), right: operand };
}

function parseBinary(reader: Reader, loosest: number): Expression {
  let left = parseUnary(reader);
  for (let links = 1;; links++) {
    const level = LEVEL_OF.get(reader.peek().type);
    if (level === undefined || level < loosest) return left;
    reader.checkChain(links);
    const operator = reader.next().type;
    left = { kind: "binary", operator, left, right: parseBinary(reader, level + 1) };
  }
}

export function parseExpression(reader: Reader): Expression {
  return reader.nested(() => {
    const condition = parseBinary(reader, 0);
    if (!reader.accept("?")) return condition;
    const whenTrue = parseExpression(reader);
    reader.expect(":");
    return { kind: "choice", condition, whenTrue, whenFalse: parseExpression(reader) };
  });
}

/** The variable that an expression names, when "=" comes next. */
export function acceptTarget(reader: Reader, target: Expression): PathStep[] | undefined {
  if (!reader.accept("=")) return undefined;
  if (target.kind === "variable") return target.path;
  if (target.kind === "literal") return [{ key: target, args: [] }];
  return reader.fail('only a variable can stand before "="; to compare, write "=="');
}

function finishAssignment(reader: Reader, target: Expression): Assignment | undefined {
  const path = acceptTarget(reader, target);
  return path && { path, value: parseExpression(reader) };
}

export function parseAssignments(reader: Reader): Assignment[] {
  const assignments: Assignment[] = [];
  for (reader.skipCommas(); reader.isAt(...PATH_STARTS, "string"); reader.skipCommas()) {
    assignments.push(finishAssignment(reader, parseTerm(reader)) ?? reader.unexpected('"="'));
  }
  return assignments;
}

/** Named arguments, wherever they stand, become one hash at the end. */
export function parseArgs(reader: Reader): Expression[] {
  const args: Expression[] = [];
  const entries: [Expression, Expression][] = [];
  for (reader.skipCommas(); reader.isAt(...VALUE_STARTS); reader.skipCommas()) {
    const value = parseExpression(reader);
    const named = finishAssignment(reader, value);
    if (named && named.path.length > 1) reader.fail("an argument's name cannot have a dot");
    if (named) entries.push([named.path[0].key, named.value]);
    else args.push(value);
  }
  return entries.length > 0 ? [...args, { kind: "hash", entries }] : args;
}

export function parseBracketedArgs(reader: Reader): Expression[] {
  if (!reader.accept("(")) return [];
  const args = parseArgs(reader);
  reader.expect(")");
  return args;
}
