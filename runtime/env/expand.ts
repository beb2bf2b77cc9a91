// References and escapes in the value of an env file.
import { UserError } from "../errors.ts";
import { ownValue } from "../json.ts";
import type { Env } from "../types.ts";
import type { EnvEntry } from "./parse.ts";

export interface ExpansionScope {
  env: Env;
  /** Hears of each reference, and may give a value for a variable that `env` lacks. */
  onReference?(name: string): string | undefined;
  home: string;
  /** Calls a Perl sub such as `Site::Facts::region`. */
  callPerl(name: string): Promise<string>;
  /** Sets another variable, for `${NAME:=text}`. */
  assign?(name: string, value: string): void;
  /** Hears of what another tool would read differently. The text follows "the value of NAME". */
  warn?(warning: string): void;
}

/** A value that cannot be expanded. The loader adds the file and the line. */
export class ExpansionError extends UserError {
  constructor(readonly problem: string, readonly nextStep: string) {
    super(`Cannot expand a value: ${problem}.`, nextStep);
  }
}

/** What references may add to one value. Linux starts no program with a longer variable. */
const MAX_ADDED_CHARACTERS = 131_072;
const MAX_NESTING = 32;

const ESCAPES: Env = { n: "\n", r: "\r", t: "\t", '"': '"', "\\": "\\", $: "$" };
/** Compose or sh gives these a meaning after a backslash, and dotenv does not. */
const DISPUTED_ESCAPES = /[abfv0`\n]/;
const REFERENCE = /^(?:([A-Za-z_]\w*)|([A-Za-z_]\w*(?:::\w+)*)\(\))(?:(:?)([-+?=])([^]*))?$/;
const QUOTE_IT = "If it is plain text, put the value in single quotes";
const START_IT = "A dev process gets its port at the first dashboard up";

interface Replacement {
  value: string;
  /** How much of the text it replaces. */
  length: number;
}

/** The offset of the brace that closes the `${` at `start`, or -1. */
function closingBrace(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if (text[at] === "{") depth++;
    else if (text[at] === "}" && --depth === 0) return at;
  }
  return text.indexOf("}", start);
}

class Expander {
  private added = 0;
  private depth = 0;

  constructor(private readonly entry: EnvEntry, private readonly scope: ExpansionScope) {}

  // One pass: what a reference expands to is never expanded again.
  async expand(text: string): Promise<string> {
    const startsAtHome = text === "~" || text.startsWith("~/");
    let expanded = startsAtHome ? this.scope.home : "";
    let done = startsAtHome ? 1 : 0;
    for (const { 0: mark, index } of text.matchAll(/[$\\]/g)) {
      if (index < done) continue;
      const found = mark === "$" ? await this.dollar(text, index) : this.escape(text[index + 1]);
      if (!found) continue;
      expanded += text.slice(done, index) + found.value;
      done = index + found.length;
    }
    return expanded + text.slice(done);
  }

  /** Outside double quotes only `\$` is an escape, so that Windows paths stay whole. */
  private escape(next = ""): Replacement | null {
    if (this.entry.quote !== '"' && next !== "$") return null;
    if (DISPUTED_ESCAPES.test(next)) {
      this.scope.warn?.(`keeps a backslash that some tools take for an escape. ${QUOTE_IT}`);
    }
    const value = ownValue(ESCAPES, next);
    return value === undefined ? null : { value, length: 2 };
  }

  /** Null if the `$` at `start` stands for itself. */
  private async dollar(text: string, start: number): Promise<Replacement | null> {
    const next = text[start + 1];
    if (next === "$") {
      this.scope.warn?.(`has $$, which gives one $ as in Compose. Write \\$ for each $`);
      return { value: "$", length: 2 };
    }
    const bare = /^\$([A-Za-z_]\w*)/.exec(text.slice(start));
    // The name may be the tail of a password, so a warning must not repeat it.
    if (bare) return { value: this.variable(bare[1], "a variable"), length: bare[0].length };

    const end = next === "{" ? closingBrace(text, start) : -1;
    const reference = end < 0 ? null : REFERENCE.exec(text.slice(start + 2, end));
    if (reference) return { value: await this.braced(reference), length: end + 1 - start };
    if (next === "{" || next === "(") {
      this.scope.warn?.(`has a $${next} that is kept as text, not evaluated. ${QUOTE_IT}`);
    }
    return null;
  }

  private lookUp(name: string): string | undefined {
    const fallback = this.scope.onReference?.(name);
    return ownValue(this.scope.env, name) ?? fallback;
  }

  private variable(name: string, shownAs: string): string {
    const value = this.lookUp(name);
    // `LIBS=/opt/lib:$LIBS` is meant to work with no earlier value.
    if (value === undefined && name !== this.entry.key) {
      const advice = name.endsWith("_PORT") ? START_IT : QUOTE_IT;
      this.scope.warn?.(`refers to ${shownAs} that is not set, so that part is empty. ${advice}`);
    }
    return this.counted(value ?? "");
  }

  private async braced([, name, sub, colon, operator, word]: string[]): Promise<string> {
    if (name && !operator) return this.variable(name, `a variable, ${name},`);
    const value = name ? this.lookUp(name) : await this.scope.callPerl(sub);
    const isSet = colon ? Boolean(value) : value !== undefined;
    if (operator === "+") return isSet ? await this.nested(word) : "";
    if (isSet) return this.counted(value!);
    if (operator === "?") {
      const reason = word ? ` (${word})` : "";
      throw new ExpansionError(`${name ?? sub} needs a value${reason}`, "Set it before that line.");
    }
    const fallback = await this.nested(word);
    if (operator === "=" && name) this.scope.assign?.(name, fallback);
    return fallback;
  }

  private async nested(text: string): Promise<string> {
    if (++this.depth > MAX_NESTING) {
      const problem = `its references nest deeper than the limit of ${MAX_NESTING} levels`;
      throw new ExpansionError(problem, "Split it over several variables.");
    }
    if (/^(["']).*\1$/s.test(text)) {
      this.scope.warn?.("keeps the quotes inside its ${…}, which sh would drop. Remove them");
    }
    const expanded = await this.expand(text);
    this.depth--;
    return expanded;
  }

  private counted(value: string): string {
    this.added += value.length;
    if (this.added <= MAX_ADDED_CHARACTERS) return value;
    throw new ExpansionError(
      `references make ${this.entry.key} grow past the limit of ${MAX_ADDED_CHARACTERS} characters`,
      "Check for a variable that repeats itself.",
    );
  }
}

export async function expandEntry(entry: EnvEntry, scope: ExpansionScope): Promise<string> {
  return entry.quote === "'" ? entry.raw : await new Expander(entry, scope).expand(entry.raw);
}
