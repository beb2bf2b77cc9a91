import { pairsOf } from "./hashes.ts";
import { isPerlObject } from "./perl-calls.ts";
import { type Hash, isHash, isTrue } from "./values.ts";
import type { Variables } from "./variables.ts";

function itemsOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value.slice();
  if (isHash(value)) return pairsOf(value);
  return isTrue(value) ? [value] : [];
}

/** A Perl object may offer its items through `as_list`. */
export async function loopItems(variables: Variables, value: unknown): Promise<unknown> {
  return isPerlObject(value) ? await variables.member(value, "as_list", []) ?? value : value;
}

/** One run of a FOREACH. With no variable, each item's keys become variables, for the loop only. */
export class Loop {
  private readonly items: unknown[];
  private readonly outerLoop: unknown;
  private readonly state: Hash;
  private index = -1;

  constructor(
    private readonly variables: Variables,
    list: unknown,
    private readonly name?: string,
  ) {
    this.items = variables.keep(itemsOf(variables.copies.current(list)));
    this.outerLoop = variables.peek("loop");
    this.state = { size: this.items.length, max: this.items.length - 1 };
    if (name === undefined) variables.enterScope();
    variables.set("loop", this.state);
  }

  advance(): boolean {
    const { items, state, variables } = this;
    const index = ++this.index;
    if (index >= items.length) return false;
    state.index = index;
    state.count = state.number = index + 1;
    state.first = Number(index === 0);
    state.last = Number(index === items.length - 1);
    state.prev = items[index - 1];
    state.next = items[index + 1];
    state.even = index % 2;
    state.odd = 1 - index % 2;
    state.parity = state.odd ? "odd" : "even";
    if (this.name === undefined) variables.import(items[index]);
    else variables.set(this.name, items[index]);
    return true;
  }

  finish(): void {
    if (this.name === undefined) this.variables.leaveScope();
    else this.variables.set("loop", this.outerLoop);
  }
}
