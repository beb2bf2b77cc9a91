// One render in progress: its output, its place, and the directives that call other templates.
import { messageOf } from "../../runtime/errors.ts";
import { ownValue } from "../../runtime/json.ts";
import { compile, type Compiled } from "./compile.ts";
import { LimitError, TemplateError } from "./errors.ts";
import { Exception, STOP } from "./exception.ts";
import { readIncluded } from "./files.ts";
import { hashOf } from "./hashes.ts";
import { FILTERS } from "./library/filters.ts";
import { Budget, LIMITS } from "./limits.ts";
import { append, escapeMarked, mark, slice, type Text } from "./marked-text.ts";
import { OPERATORS } from "./operators.ts";
import { type RunPerl, runPerlCode, trustedCode } from "./perl.ts";
import type { Routine } from "./translate.ts";
import { type Hash, toPlain, toText } from "./values.ts";
import { Macro, Variables } from "./variables.ts";

export interface RenderOptions {
  /** Never changed. A function is called with the template's arguments, and may be async. */
  variables: Record<string, unknown>;
  /** What errors call this template. */
  name?: string;
  /** Where INCLUDE and its like look, in this order. */
  includeFolders?: string[];
  /** Runs `PERL` blocks and `eval`; without it they are errors. */
  runPerl?: RunPerl;
}

/** A template, and the name of the file that it came from. */
interface Source {
  name: string;
  compiled: Compiled;
}

type Setting = [keys: unknown[], value: unknown];
type Filter = (content: Text) => unknown;

export class Rendering {
  line = 1;
  readonly budget = new Budget();
  readonly variables: Variables;
  private output: Text = "";
  /** Where in the output the innermost TRY began, which is as far back as CLEAR goes. */
  private clearFrom = 0;
  /** The templates that are running, outermost first. */
  private readonly running: Source[];
  /** The templates whose blocks stay known: the first, and those run with PROCESS. */
  private processed: Source[];
  private files?: Map<string, string>;
  private aliases?: Map<string, Filter>;
  private global?: Hash;

  constructor(private readonly main: Source, private readonly options: RenderOptions) {
    this.variables = new Variables(options.variables, this.budget, (name) => this.standard(name));
    this.running = [main];
    this.processed = [main];
  }

  async render(): Promise<string> {
    try {
      try {
        await this.main.compiled.body(this);
      } catch (error) {
        if (error !== STOP) throw error;
      }
      return escapeMarked(this.output);
    } catch (error) {
      const failure = this.locate(error);
      throw failure instanceof Exception ? failure.toError() : failure;
    }
  }

  write(value: unknown): void {
    this.output = append(this.output, toText(value));
  }

  swapOutput(next: Text): Text {
    const previous = this.output;
    this.output = next;
    return previous;
  }

  operate(operator: string, left: unknown, right: unknown): unknown {
    if (typeof left !== "number") this.budget.checkTime();
    return OPERATORS[operator](left, right);
  }

  isCase(subject: unknown, test: unknown): boolean {
    const choices = [this.variables.drafts.current(test)].flat();
    return choices.some((choice) => toPlain(choice) === toPlain(subject));
  }

  beginTry(): number {
    const outer = this.clearFrom;
    this.clearFrom = this.output.length;
    return outer;
  }

  endTry(outer: number): void {
    this.clearFrom = outer;
  }

  clear(): void {
    this.output = slice(this.output, 0, this.clearFrom);
  }

  /** Shows the template what went wrong, or throws it on when it is not for catching. */
  catch(error: unknown): Exception {
    const failure = this.locate(error);
    if (!(failure instanceof Exception)) throw failure;
    this.variables.set("error", failure);
    this.variables.set("e", failure);
    return failure;
  }

  include(names: unknown[], settings: Setting[]): Promise<void> {
    return this.scoped(() => this.runNamed(names, settings, false));
  }

  process(names: unknown[], settings: Setting[]): Promise<void> {
    return this.runNamed(names, settings, true);
  }

  insert(names: unknown[]): void {
    for (const name of names) this.write(this.read(toPlain(name)));
  }

  async wrap(body: Text, names: unknown[], settings: Setting[]): Promise<void> {
    let content = body;
    for (const name of names.toReversed()) {
      content = await this.captured(() =>
        this.include([name], [...settings, [["content"], content]])
      );
    }
    this.write(content);
  }

  defineMacro(name: string, parameters: string[], body: Routine): void {
    const source = this.current;
    const run = (args: unknown[]) => {
      parameters.forEach((parameter, index) => this.variables.assign([parameter], args[index]));
      this.variables.import(args[parameters.length]);
      return this.captured(() => this.run(source, body));
    };
    this.variables.set(name, new Macro((args) => this.scoped(() => run(args))));
  }

  chooseFilter(name: unknown, args: unknown[], alias?: string): Filter {
    const filter = this.findFilter(toPlain(name), args);
    if (alias) (this.aliases ??= new Map()).set(alias, filter);
    return async (content) => this.variables.keep(await filter(content));
  }

  perl(code: Text): Promise<string> {
    return runPerlCode(code, this.variables, this.options.runPerl);
  }

  private get current(): Source {
    return this.running[this.running.length - 1];
  }

  private standard(name: string): unknown {
    if (name === "global") return this.global ??= hashOf();
    if (name === "template") return { name: this.main.name, ...this.main.compiled.meta };
    if (name === "component") return { name: this.current.name, ...this.current.compiled.meta };
    if (name === "import") return new Macro(([hash]) => this.variables.import(hash));
    return name === "eval" ? new Macro(([code]) => this.perl(toText(code))) : undefined;
  }

  private findFilter(name: string, args: unknown[]): Filter {
    const alias = this.aliases?.get(name);
    if (alias) return alias;
    if (name === "eval" || name === "evaltt") return (content) => this.evaluate(content);
    if (name === "perl" || name === "evalperl") return (content) => this.perl(content);
    const filter = ownValue(FILTERS, name);
    if (!filter) throw new Exception("filter", mark(`${name}: filter not found`));
    return (content) => filter(content, args, this.variables.drafts);
  }

  private evaluate(code: Text): Promise<Text> {
    const source = this.load("eval", trustedCode(code));
    return this.captured(() => this.run(source, source.compiled.body));
  }

  private read(name: string): string {
    this.files ??= new Map();
    const text = this.files.get(name) ??
      this.variables.keep(readIncluded(name, this.options.includeFolders ?? []));
    this.files.set(name, text);
    return text;
  }

  private load(name: string, text: string): Source {
    try {
      return { name, compiled: compile(text, name) };
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      const exception = new Exception("file", mark(error.reason));
      exception.place = { template: name, line: error.line };
      throw exception;
    }
  }

  private async runNamed(names: unknown[], settings: Setting[], keepBlocks: boolean) {
    for (const [keys, value] of settings) this.variables.assign(keys, value);
    for (const name of names.map(toPlain)) {
      const hasBlock = (source: Source) => source.compiled.blocks.has(name);
      const owner = this.processed.findLast(hasBlock) ?? this.running.findLast(hasBlock);
      const source = owner ?? this.load(name, this.read(name));
      if (keepBlocks && !owner) {
        this.processed = [
          ...this.processed.filter((known) => known.compiled !== source.compiled),
          source,
        ];
      }
      await this.run(source, owner?.compiled.blocks.get(name) ?? source.compiled.body);
    }
  }

  private async run(source: Source, routine: Routine): Promise<void> {
    if (this.running.length > LIMITS.depth) {
      throw new LimitError(`recursion went more than ${LIMITS.depth} calls deep`);
    }
    await this.budget.takeTurns();
    const { line, clearFrom } = this;
    this.running.push(source);
    this.clearFrom = this.output.length;
    try {
      await routine(this);
    } catch (error) {
      throw this.locate(error);
    } finally {
      this.running.pop();
      this.line = line;
      this.clearFrom = clearFrom;
    }
  }

  private async scoped<T>(work: () => Promise<T>): Promise<T> {
    this.variables.enterScope();
    try {
      return await work();
    } finally {
      this.variables.leaveScope();
    }
  }

  private async captured(work: () => Promise<void>): Promise<Text> {
    const outer = this.swapOutput("");
    try {
      await work();
      return this.output;
    } finally {
      this.swapOutput(outer);
    }
  }

  /** Gives a failure the present place, unless it has one. */
  private locate(error: unknown): unknown {
    if (error === STOP || error instanceof TemplateError) return error;
    const place = { template: this.current.name, line: this.line };
    if (error instanceof LimitError) {
      return new TemplateError(place.template, place.line, error.message);
    }
    // A message may quote the request, so it is escaped if the template prints it.
    const exception = error instanceof Exception
      ? error
      : new Exception("undef", mark(messageOf(error)));
    exception.place ??= place;
    return exception;
  }
}
