import { ParseError, UnsupportedError } from "../errors.ts";
import {
  parseBareName,
  parseFilter,
  parseInvocation,
  parseLoop,
  parseMeta,
  parseName,
  parseParameters,
  parsePlugin,
} from "./clauses.ts";
import {
  acceptTarget,
  parseArgs,
  parseAssignments,
  parseExpression,
  VALUE_STARTS,
} from "./expressions.ts";
import { Reader, type Token, tokenize } from "./tokens.ts";
import type { Branch, Directive, Expression, Handler, Statement, Tree } from "./tree.ts";

const BODY_ENDS = ["END", "ELSE", "ELSIF", "CASE", "CATCH", "FINAL", "end"];
const TRAILING = ["IF", "UNLESS", "FOREACH", "WHILE", "FILTER", "WRAPPER"];
const UNSUPPORTED = ["PLUGIN", "RAWPERL", "VIEW", "DEBUG"];

class Parser {
  private readonly blocks: Tree["blocks"] = new Map();
  private readonly openBlocks: string[] = [];
  private readonly meta: Tree["meta"] = new Map();

  constructor(private readonly reader: Reader) {}

  template(): Tree {
    const body = this.statements();
    const { type } = this.reader.peek();
    if (type !== "end") this.reader.fail(`${type} has no matching opening directive`);
    return { body, blocks: this.blocks, meta: this.meta };
  }

  private statements(): Statement[] {
    const { reader } = this;
    const body: Statement[] = [];
    while (!reader.isAt(...BODY_ENDS)) {
      const { text, line } = reader.peek();
      if (reader.accept("text")) body.push({ kind: "text", text, line });
      else if (!reader.accept(";")) {
        body.push(this.statement());
        reader.endDirective();
      }
    }
    return body;
  }

  private body(): Statement[] {
    this.reader.endDirective();
    return this.statements();
  }

  private close(opening: Token): void {
    if (this.reader.isAt("end")) throw new ParseError(opening.line, `${opening.text} has no END`);
    this.reader.expect("END", `the END of the ${opening.text} on line ${opening.line}`);
  }

  private bodyToEnd(opening: Token): Statement[] {
    const body = this.body();
    this.close(opening);
    return body;
  }

  private statement(): Statement {
    const { reader } = this;
    const { line } = reader.peek();
    let statement: Statement = { ...reader.nested(() => this.directive()), line };
    for (let links = 1; reader.isAt(...TRAILING); links++) {
      reader.checkChain(links);
      const inner = statement;
      statement = { ...this.around(reader.next(), () => [inner]), line };
    }
    return statement;
  }

  private condition(keyword: Token): Expression {
    const operand = parseExpression(this.reader);
    return keyword.type === "UNLESS" ? { kind: "not", operand } : operand;
  }

  /** The directives that can either open a body or trail another directive. */
  private around(keyword: Token, body: () => Statement[]): Directive {
    const { reader } = this;
    const { type: kind, line } = keyword;
    if (kind === "FOREACH") return { kind, ...parseLoop(reader), body: body() };
    if (kind === "WHILE") return { kind, condition: parseExpression(reader), body: body() };
    if (kind === "FILTER") return { kind, ...parseFilter(reader), body: body() };
    if (kind === "WRAPPER") return { kind, ...parseInvocation(reader), body: body() };
    return { kind: "IF", branches: [{ line, test: this.condition(keyword), body: body() }] };
  }

  private directive(): Directive {
    const { reader } = this;
    if (reader.isAt(...VALUE_STARTS)) return this.valueOrAssignment();
    const keyword = reader.peek();
    const kind = keyword.type;
    if (UNSUPPORTED.includes(kind)) {
      const subject = reader.peek(1).type === "word" ? ` ${reader.peek(1).text}` : "";
      throw new UnsupportedError(keyword.line, `the directive ${kind}${subject} is not supported`);
    }
    reader.next();
    switch (kind) {
      case "GET":
      case "CALL":
        return { kind, value: parseExpression(reader) };
      case "SET":
      case "DEFAULT":
        return { kind, assignments: parseAssignments(reader) };
      case "INCLUDE":
      case "PROCESS":
      case "INSERT":
        return { kind, ...parseInvocation(reader) };
      case "NEXT":
      case "LAST":
      case "RETURN":
      case "STOP":
      case "CLEAR":
        return { kind };
      case "FOREACH":
      case "WHILE":
      case "FILTER":
      case "WRAPPER":
        return this.around(keyword, () => this.bodyToEnd(keyword));
      case "IF":
      case "UNLESS":
        return this.conditional(keyword);
      case "SWITCH":
        return this.cases(keyword);
      case "TRY":
        return this.attempt(keyword);
      case "THROW":
        return { kind, type: parseName(reader), args: parseArgs(reader) };
      case "BLOCK":
        return this.block(keyword);
      case "USE":
        return { kind, ...parsePlugin(reader) };
      case "MACRO":
        return this.macro();
      case "PERL":
        return { kind, body: this.bodyToEnd(keyword) };
      case "META":
        for (const [name, value] of parseMeta(reader)) this.meta.set(name, value);
        return { kind: "group", body: [] };
    }
    reader.position--;
    return reader.unexpected("a directive or a value");
  }

  /** In `a = b | html` and `a = b IF c`, `a` takes the output of all that follows. */
  private valueOrAssignment(): Directive {
    const { reader } = this;
    const value = parseExpression(reader);
    const path = acceptTarget(reader, value);
    if (!path) return { kind: "GET", value };
    const start = reader.position;
    if (reader.isAt(...VALUE_STARTS)) {
      const first = { path, value: parseExpression(reader) };
      if (!reader.isAt(...TRAILING, "=")) {
        return { kind: "SET", assignments: [first, ...parseAssignments(reader)] };
      }
    }
    reader.position = start;
    return { kind: "capture", path, body: [this.statement()] };
  }

  private conditional(opening: Token): Directive {
    const branches: Branch[] = [];
    let keyword: Token | undefined = opening;
    for (; keyword; keyword = this.reader.accept("ELSIF")) {
      branches.push({ line: keyword.line, test: this.condition(keyword), body: this.body() });
    }
    const otherwise = this.reader.accept("ELSE");
    if (otherwise) branches.push({ line: otherwise.line, body: this.body() });
    this.close(opening);
    return { kind: "IF", branches };
  }

  private cases(opening: Token): Directive {
    const { reader } = this;
    const value = parseExpression(reader);
    this.body(); // What comes before the first CASE is never shown.
    const branches: Branch[] = [];
    while (reader.isAt("CASE")) {
      const { line } = reader.next();
      const isDefault = reader.accept("DEFAULT") || reader.isAt(";");
      const test = isDefault ? undefined : parseExpression(reader);
      branches.push({ line, test, body: this.body() });
      if (isDefault) break;
    }
    this.close(opening);
    return { kind: "SWITCH", value, branches };
  }

  private attempt(opening: Token): Directive {
    const { reader } = this;
    const body = this.body();
    const handlers: Handler[] = [];
    while (reader.accept("CATCH")) {
      const takesAll = reader.accept("DEFAULT") || reader.isAt(";");
      handlers.push({ type: takesAll ? "" : parseBareName(reader), body: this.body() });
    }
    const final = reader.accept("FINAL") ? this.body() : [];
    this.close(opening);
    return { kind: "TRY", body, handlers, final };
  }

  private block(opening: Token): Directive {
    if (this.reader.isAt(";")) return { kind: "group", body: this.bodyToEnd(opening) };
    const name = parseBareName(this.reader);
    parseMeta(this.reader);
    this.openBlocks.push(name);
    const body = this.bodyToEnd(opening);
    // One inside another is known as `outer/inner` too.
    this.blocks.set(name, body).set(this.openBlocks.join("/"), body);
    this.openBlocks.pop();
    return { kind: "group", body: [] };
  }

  private macro(): Directive {
    const name = this.reader.expect("word", "the macro's name").text;
    const parameters = parseParameters(this.reader);
    return { kind: "MACRO", name, parameters, body: [this.statement()] };
  }
}

/** @throws {ParseError} */
export function parse(source: string): Tree {
  return new Parser(new Reader(tokenize(source))).template();
}
