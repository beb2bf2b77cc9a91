import { ParseError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import type { Token } from "./tokens.ts";

function describe({ type, text }: Token): string {
  if (type === "end") return "the end of the template";
  if (type === ";" && text === "") return "the end of the directive";
  return `"${text.slice(0, 40)}"`;
}

/** The parser's place in the tokens. */
export class Reader {
  position = 0;
  private readonly end: Token;

  constructor(private readonly tokens: Token[], public depth = 0) {
    this.end = { type: "end", text: "", line: tokens.at(-1)?.line ?? 1 };
  }

  peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? this.end;
  }

  next(): Token {
    return this.tokens[this.position++] ?? this.end;
  }

  isAt(...types: string[]): boolean {
    return types.includes(this.peek().type);
  }

  accept(...types: string[]): Token | undefined {
    return this.isAt(...types) ? this.next() : undefined;
  }

  expect(type: string, wanted = `"${type}"`): Token {
    return this.accept(type) ?? this.unexpected(wanted);
  }

  endDirective(): void {
    this.expect(";", '";" or the end of the directive');
  }

  skipCommas(): void {
    while (this.isAt(",")) this.next();
  }

  unexpected(wanted: string): never {
    return this.fail(`expected ${wanted}, but found ${describe(this.peek())}`);
  }

  fail(reason: string): never {
    throw new ParseError(this.peek().line, reason);
  }

  /** Keeps the parser, and all that later walks its tree, well within the stack. */
  nested<T>(parse: () => T): T {
    if (++this.depth > LIMITS.depth) this.fail(`nested more than ${LIMITS.depth} deep`);
    const result = parse();
    this.depth--;
    return result;
  }

  /** A chain such as `a + b + c` deepens the tree as nesting does. */
  checkChain(links: number): void {
    if (links > 2 * LIMITS.depth) this.fail("the directive is too long: split it in two");
  }
}
