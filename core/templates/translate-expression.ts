// Expressions as JavaScript. Nothing that the author wrote becomes code: names and text are read
// from a table of constants.
import type { Assignment, Expression, PathStep } from "./syntax/tree.ts";

export class ExpressionWriter {
  readonly constants: unknown[] = [];

  constant(value: unknown): string {
    return `constants[${this.constants.push(value) - 1}]`;
  }

  list(nodes: Expression[]): string {
    return `[${nodes.map((node) => this.value(node)).join(", ")}]`;
  }

  test(node: Expression): string {
    return `language.isTrue(${this.value(node)})`;
  }

  keys(path: PathStep[]): string {
    return this.list(path.map((step) => step.key));
  }

  assignment({ path, value }: Assignment): string {
    return `variables.assign(${this.keys(path)}, ${this.value(value)})`;
  }

  value(node: Expression): string {
    switch (node.kind) {
      case "literal":
        return this.constant(node.value);
      case "interpolation":
        return `language.interpolate(${this.list(node.parts)})`;
      case "list":
        return `variables.keepAll(${this.list(node.items)})`;
      case "range":
        return `variables.keep(language.range(${this.value(node.from)}, ${this.value(node.to)}))`;
      case "hash":
        return `variables.newHash([${node.entries.map((entry) => this.list(entry)).join(", ")}])`;
      case "variable":
        return this.members(`await variables.get(${this.step(node.path[0])})`, node.path.slice(1));
      case "member":
        return this.members(this.value(node.target), node.path);
      case "not":
        return `(${this.test(node.operand)} ? "" : 1)`;
      case "binary":
        return this.binary(node.operator, this.value(node.left), this.value(node.right));
      case "choice": {
        const outcomes = `${this.value(node.whenTrue)} : ${this.value(node.whenFalse)}`;
        return `(${this.test(node.condition)} ? ${outcomes})`;
      }
      case "assignment":
        return this.assignment(node);
    }
  }

  private step({ key, args }: PathStep): string {
    return `${this.value(key)}, ${this.list(args)}`;
  }

  private members(start: string, path: PathStep[]): string {
    let code = start;
    for (const step of path) code = `await variables.member(${code}, ${this.step(step)})`;
    return `((${code}) ?? "")`;
  }

  private binary(operator: string, left: string, right: string): string {
    if (operator === "||") return `(language.isTrue(held = ${left}) ? held : ${right})`;
    if (operator === "&&") return `(language.isTrue(held = ${left}) ? ${right} : held)`;
    return `it.operate(${this.constant(operator)}, ${left}, ${right})`;
  }
}
