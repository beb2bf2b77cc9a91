// The parts of directives that hold no statements.
import { UnsupportedError } from "../errors.ts";
import {
  parseAssignments,
  parseBracketedArgs,
  parseExpression,
  parsePath,
  parseTerm,
} from "./expressions.ts";
import type { Reader } from "./tokens.ts";
import { type Expression, type Invocation, literal } from "./tree.ts";

const NAME_PART = /^[\p{L}\p{N}_./:-]+$/u;

function isAtNamePart(reader: Reader): boolean {
  return !reader.isAt("string", "quoted", "text") && NAME_PART.test(reader.peek().text);
}

/** A name that needs no quotes, such as `parts/head.tt`. */
export function parseBareName(reader: Reader): string {
  if (reader.isAt("string", "quoted")) return reader.next().text;
  if (!isAtNamePart(reader)) reader.unexpected("a name");
  let name = reader.next().text;
  while (reader.peek().attached && isAtNamePart(reader)) name += reader.next().text;
  return name;
}

export function parseName(reader: Reader): Expression {
  if (reader.accept("$")) return { kind: "variable", path: parsePath(reader) };
  if (reader.isAt("string", "quoted")) return parseTerm(reader);
  if (!reader.accept("${")) return literal(parseBareName(reader));
  const name = parseExpression(reader);
  reader.expect("}");
  return name;
}

export function parseInvocation(reader: Reader): Invocation {
  const names = [parseName(reader)];
  while (reader.accept("+")) names.push(parseName(reader));
  const bracketed = reader.accept("(");
  const assignments = parseAssignments(reader);
  if (bracketed) reader.expect(")");
  return { names, assignments };
}

export function parseFilter(reader: Reader) {
  const alias = reader.peek(1).type === "=" ? reader.expect("word", "a name").text : undefined;
  if (alias) reader.next();
  const name = reader.isAt("word") ? literal(reader.next().text) : parseName(reader);
  return { alias, name, args: parseBracketedArgs(reader) };
}

/** `USE date(...)` or `USE name = date(...)`. */
export function parsePlugin(reader: Reader) {
  const alias = reader.peek(1).type === "=" ? reader.expect("word", "a name").text : undefined;
  if (alias) reader.next();
  const { line } = reader.peek();
  const plugin = parseBareName(reader);
  if (plugin.toLowerCase() !== "date") {
    const reason = `the directive USE ${plugin} is not supported: date is the only plugin`;
    throw new UnsupportedError(line, `${reason}, so do the rest in a CODE block`);
  }
  return { name: alias ?? plugin, args: parseBracketedArgs(reader) };
}

export function parseLoop(reader: Reader) {
  const isNamed = reader.isAt("word") && ["IN", "="].includes(reader.peek(1).type);
  const variable = isNamed ? reader.next().text : undefined;
  if (isNamed) reader.next();
  return { variable, list: parseExpression(reader) };
}

export function parseParameters(reader: Reader): string[] {
  const names: string[] = [];
  if (!reader.accept("(")) return names;
  for (reader.skipCommas(); !reader.accept(")"); reader.skipCommas()) {
    names.push(reader.expect("word", "a parameter's name").text);
  }
  return names;
}

export function parseMeta(reader: Reader): [string, string | number][] {
  return parseAssignments(reader).map(({ path: [{ key }], value }) => {
    if (key.kind !== "literal" || value.kind !== "literal") reader.fail("META takes fixed values");
    return [String(key.value), value.value];
  });
}
