// Directives as Eta functions, whose `it` is the `Rendering`.
import { Eta } from "eta/core";
import { ParseError } from "./errors.ts";
import * as language from "./language.ts";
import type { Rendering } from "./rendering.ts";
import type { Branch, Invocation, Statement } from "./syntax/tree.ts";
import { ExpressionWriter } from "./translate-expression.ts";

/** A template's body, a block or a macro, ready to run. */
export type Routine = (rendering: Rendering) => unknown;

type Of<Kind> = Statement & { kind: Kind };

// Output goes through `it.write`, since Eta's own string could not carry the request's marks.
const eta = new Eta({
  functionHeader: "const { constants, language } = options, { variables } = it; let held;",
});

class StatementWriter extends ExpressionWriter {
  private loopDepth = 0;

  body(statements: Statement[]): string {
    return statements.map((node) => `it.line = ${node.line}; ${this.statement(node)}`).join("\n");
  }

  private statement(node: Statement): string {
    switch (node.kind) {
      case "text":
        return `it.write(${this.constant(node.text)});`;
      case "GET":
        return `it.write(${this.value(node.value)});`;
      case "CALL":
        return `${this.value(node.value)};`;
      case "SET":
        return node.assignments.map((each) => `${this.assignment(each)};`).join("");
      case "DEFAULT":
        return node.assignments.map((each) => {
          const isSet = this.test({ kind: "variable", path: each.path });
          return `if (!${isSet}) ${this.assignment(each)};`;
        }).join("");
      case "capture":
        return this.captured(node, `variables.assign(${this.keys(node.path)}, content);`);
      case "group":
        return this.body(node.body);
      case "PERL":
        return this.captured(node, "it.write(await it.perl(content));");
      case "IF":
        return this.branches(node.branches, (test) => `language.isTrue(${test})`);
      case "SWITCH":
        return `{ const subject = ${this.value(node.value)};
          ${this.branches(node.branches, (test) => `it.isCase(subject, ${test})`)} }`;
      case "FOREACH":
        return this.forEach(node);
      case "WHILE":
        return `for (let round = 1; (it.line = ${node.line}, ${
          this.test(node.condition)
        }); round++) {
          language.checkRound(round); ${this.loopBody(node.body)} }`;
      case "INCLUDE":
        return `await it.include(${this.invocation(node)});`;
      case "PROCESS":
        return `await it.process(${this.invocation(node)});`;
      case "INSERT":
        return `it.insert(${this.list(node.names)});`;
      case "WRAPPER":
        return this.captured(node, `await it.wrap(content, ${this.invocation(node)});`);
      case "FILTER":
        return this.filter(node);
      case "MACRO": {
        const definition = [node.name, node.parameters, translate(node.body)];
        return `it.defineMacro(...${this.constant(definition)});`;
      }
      case "USE":
        return `variables.set(${this.constant(node.name)}, language.datePlugin(${
          this.list(node.args)
        }));`;
      case "TRY":
        return this.attempt(node);
      case "THROW":
        return `throw language.thrown(${this.value(node.type)}, ${this.list(node.args)});`;
      case "NEXT":
      case "LAST":
        if (this.loopDepth === 0) throw new ParseError(node.line, `${node.kind} is outside a loop`);
        return node.kind === "NEXT" ? "continue;" : "break;";
      case "RETURN":
        return "return;";
      case "STOP":
        return "throw language.STOP;";
      case "CLEAR":
        return "it.output.clear();";
    }
  }

  /** Runs the body for its output, which `use` finds in `content`. */
  private captured({ body, line }: { body: Statement[]; line: number }, use: string): string {
    return `{ const restore = it.divert(); let content;
      try { ${this.body(body)} } finally { content = restore(); }
      it.line = ${line}; ${use} }`;
  }

  /** Side by side, not nested, so that any number of them fits on the stack. */
  private branches(branches: Branch[], matches: (test: string) => string): string {
    const label = `choice${this.constants.push(undefined)}`;
    const code = branches.map(({ line, test, body }) => {
      const condition = test ? matches(this.value(test)) : "true";
      return `it.line = ${line}; if (${condition}) { ${this.body(body)} break ${label}; }`;
    });
    return `${label}: { ${code.join("\n")} }`;
  }

  private loopBody(body: Statement[]): string {
    this.loopDepth++;
    const code = this.body(body);
    this.loopDepth--;
    return `if ((held = it.budget.yieldIfDue())) await held; ${code}`;
  }

  private forEach({ variable, list, body, line }: Of<"FOREACH">): string {
    return `{ const items = await language.loopItems(variables, ${this.value(list)});
      const loop = new language.Loop(variables, items, ${this.constant(variable)});
      try { while (loop.advance()) { it.line = ${line}; ${this.loopBody(body)} } }
      finally { loop.finish(); } }`;
  }

  private invocation({ names, assignments }: Invocation): string {
    const settings = assignments.map(({ path, value }) => {
      return `[${this.keys(path)}, ${this.value(value)}]`;
    });
    return `${this.list(names)}, [${settings.join(", ")}]`;
  }

  private filter(node: Of<"FILTER">): string {
    const choice = [this.value(node.name), this.list(node.args), this.constant(node.alias)];
    return `{ const filter = it.chooseFilter(${choice.join(", ")});
      ${this.captured(node, "it.write(await filter(content));")} }`;
  }

  private attempt({ body, handlers, final }: Of<"TRY">): string {
    const types = this.constant(handlers.map((handler) => handler.type));
    const cases = handlers.map((handler, index) => {
      return `if (chosen === ${index}) { ${this.body(handler.body)} }`;
    });
    return `{ const endSection = it.output.beginSection(); let unhandled;
      try {
        try { ${this.body(body)} } catch (error) {
          const exception = it.catch(error), chosen = exception.chooseHandler(${types});
          if (chosen < 0) unhandled = exception;
          ${cases.join("\n")}
        }
        ${this.body(final)}
      } finally { endSection(); }
      if (unhandled) throw unhandled; }`;
  }
}

export function translate(body: Statement[]): Routine {
  const writer = new StatementWriter();
  const run = eta.compile(`<% ${writer.body(body)} %>`, { async: true });
  const options = { async: true, constants: writer.constants, language };
  return (rendering) => run.call(eta, rendering, options);
}
