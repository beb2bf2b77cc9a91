import type { CopyOnWrite } from "./copy-on-write.ts";
import { LimitError } from "./errors.ts";
import { entriesOf, hashOf } from "./hashes.ts";
import { type Budget, LIMITS } from "./limits.ts";
import { MarkedText, plain, type Text } from "./marked-text.ts";
import { PerlValue } from "./perl-value.ts";
import { isHash, Printable, sizeOf } from "./values.ts";

/**
 * Carries values out to Perl or a JavaScript function as plain data, and results back. Text from
 * the request that returns unchanged gets its mark again.
 */
export class Marshaller {
  private readonly marked = new Map<string, Text>();
  private readonly enclosing = new Set<unknown>();

  constructor(private readonly copies: CopyOnWrite, private readonly budget: Budget) {}

  /** Functions, and references from a value to itself, cannot cross. */
  send(original: unknown): unknown {
    const value = this.copies.current(original);
    this.budget.spendMemory(sizeOf(value));
    this.budget.checkTime();
    if (value instanceof PerlValue) return value;
    if (value instanceof Printable) return this.sendText(value.toText());
    if (value instanceof MarkedText) return this.sendText(value);
    if (typeof value === "function" || this.enclosing.has(value)) return undefined;
    if (!Array.isArray(value) && !isHash(value)) return value;
    if (this.enclosing.size > LIMITS.depth) throw new LimitError("the data is nested too deeply");
    this.enclosing.add(value);
    const copy = Array.isArray(value) ? value.map((item) => this.send(item)) : Object.fromEntries(
      entriesOf(value).map(([key, item]) => [this.sendText(key), this.send(item)]),
    );
    this.enclosing.delete(value);
    return copy;
  }

  receive(value: unknown): unknown {
    if (this.marked.size === 0) return value;
    if (typeof value === "string") return this.receiveText(value);
    if (Array.isArray(value)) return value.map((item) => this.receive(item));
    if (!isHash(value)) return value;
    const entries = Object.entries(value);
    return hashOf(entries.map(([key, item]) => [this.receiveText(key), this.receive(item)]));
  }

  private sendText(text: Text): string {
    if (text instanceof MarkedText) this.marked.set(text.text, text);
    return plain(text);
  }

  private receiveText(text: string): Text {
    return this.marked.get(text) ?? text;
  }
}
