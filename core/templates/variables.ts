// Reading and setting variables: all that a dot can do.
import { ownValue } from "../../runtime/json.ts";
import { CopyOnWrite, type Method } from "./copy-on-write.ts";
import { UnsupportedWork } from "./errors.ts";
import { Exception } from "./exception.ts";
import { hashOf, isPrivate, readKey, writeKey } from "./hashes.ts";
import { HASH_METHODS } from "./library/hash-methods.ts";
import { LIST_METHODS } from "./library/list-methods.ts";
import { TEXT_METHODS } from "./library/text-methods.ts";
import { type Budget, checkListLength, checkTextLength } from "./limits.ts";
import type { Text } from "./marked-text.ts";
import { Marshaller } from "./marshaller.ts";
import { callPerl, isPerlObject, sortObjects } from "./perl-calls.ts";
import { PerlValue } from "./perl-value.ts";
import { type Hash, isDefined, isHash, Macro, sizeOf, toPlain, toText } from "./values.ts";

const INDEX = /^-?\d+$/;
const LIST_ENDS = { first: "0", last: "-1" };

/** A list was counted when it was built, but joined text uses its memory only later. */
function storedSize(value: unknown): number {
  return sizeOf(Array.isArray(value) ? undefined : value);
}

function cannotSet(owner: unknown, name: string): Error {
  if (owner instanceof PerlValue) {
    return new UnsupportedWork(`cannot set "${name}" on a Perl value: call one of its methods`);
  }
  if (Array.isArray(owner) && ownValue(LIST_METHODS, name)) {
    return new UnsupportedWork(`cannot assign through "${name}": put its result in a variable`);
  }
  return new Error(`cannot set "${name}" on a value that is not a hash`);
}

export class Variables {
  readonly copies: CopyOnWrite;
  private readonly scopes = [new Map<string, unknown>()];

  /** `standard` gives the variables that exist unless the caller or the template has the name. */
  constructor(
    private readonly given: Hash,
    readonly budget: Budget,
    private readonly standard: (name: string) => unknown,
  ) {
    this.copies = new CopyOnWrite(budget);
  }

  enterScope(): void {
    this.scopes.push(new Map());
  }

  leaveScope(): void {
    this.scopes.pop();
  }

  /** A variable as it is stored, without calling it. */
  peek(name: string): unknown {
    if (isPrivate(name)) return undefined;
    for (let level = this.scopes.length - 1; level >= 0; level--) {
      if (this.scopes[level].has(name)) return this.scopes[level].get(name);
    }
    return ownValue(this.given, name) ?? this.standard(name);
  }

  set(name: string, value: unknown): void {
    this.scopes[this.scopes.length - 1].set(name, value);
  }

  import(value: unknown): void {
    const hash = this.copies.current(value);
    if (!isHash(hash)) return;
    for (const [name, item] of Object.entries(hash)) this.set(name, item);
  }

  /** Every variable that holds data. */
  all(): Hash {
    const entries = [...Object.entries(this.given), ...this.scopes.flatMap((scope) => [...scope])];
    const isData = (value: unknown) => typeof value !== "function" && !(value instanceof Macro);
    return hashOf(entries.filter(([, value]) => isData(value)));
  }

  get(name: unknown, args: unknown[]): unknown {
    return this.called(this.peek(toPlain(name)), args);
  }

  member(owner: unknown, key: unknown, args: unknown[]): unknown {
    const target = this.copies.current(owner);
    const name = toPlain(key);
    if (!isDefined(target) || isPrivate(name)) return undefined;
    if (isPerlObject(target)) return callPerl(this, target, args, key);
    if (Array.isArray(key)) return this.slice(target, this.copies.current(key));
    if (isHash(target)) {
      const value = readKey(target, name);
      if (isDefined(value)) return this.called(value, args);
      return this.apply(ownValue(HASH_METHODS, name), target, args);
    }
    if (Array.isArray(target)) {
      if (INDEX.test(name)) return this.called(target.at(Number(name)), args);
      const sortsObjects = /^n?sort$/.test(name) && args.length > 0 && target.some(isPerlObject);
      if (sortsObjects) return sortObjects(this, target, name, args);
      return this.apply(ownValue(LIST_METHODS, name), target, args);
    }
    if (target instanceof Exception && (name === "type" || name === "info")) return target[name];
    const textMethod = ownValue(TEXT_METHODS, name);
    if (textMethod) return this.apply(textMethod, toText(target), args);
    return this.apply(ownValue(LIST_METHODS, name), [target], args);
  }

  /** Sets `a.b.c`, making the hashes on the way. */
  assign(keys: unknown[], value: unknown): unknown {
    const name = toPlain(keys[0]);
    if (keys.length === 1) {
      const scope = this.scopes[this.scopes.length - 1];
      // Only growth counts, or building a text piece by piece would soon use up the budget.
      const replaced = scope.has(name) ? storedSize(scope.get(name)) : -name.length;
      this.budget.spendMemory(Math.max(0, storedSize(value) - replaced));
      this.set(name, value);
      return value;
    }
    if (!isDefined(this.peek(name))) this.assign([name], hashOf());
    let owner = this.peek(name);
    for (const key of keys.slice(1, -1)) {
      const place = (Array.isArray(owner) && ownValue(LIST_ENDS, toPlain(key))) || toPlain(key);
      owner = this.stored(owner, place) ?? this.store(owner, toText(key), hashOf());
    }
    return this.store(owner, toText(keys.at(-1)), value);
  }

  /** Counts a value that the template has built against its limits. */
  keep<T>(value: T): T {
    if (Array.isArray(value)) checkListLength(value.length);
    if (typeof value === "string") checkTextLength(value.length);
    this.budget.spendMemory(sizeOf(value));
    return value;
  }

  keepAll(values: unknown[]): unknown[] {
    for (const value of values) this.budget.spendMemory(storedSize(value));
    return values;
  }

  newHash(entries: [unknown, unknown][]): Hash {
    this.keepAll(entries.flat());
    return hashOf(entries.map(([key, value]) => [toText(key), value]));
  }

  /** `list.$places` and `hash.$keys`. */
  private slice(target: unknown, keys: unknown[]): unknown[] | undefined {
    if (!Array.isArray(target) && !isHash(target)) return undefined;
    return this.keep(keys.map((key) => this.stored(target, toPlain(key))));
  }

  private stored(owner: unknown, key: string): unknown {
    const target = this.copies.current(owner);
    if (Array.isArray(target)) return INDEX.test(key) ? target.at(Number(key)) : undefined;
    return isHash(target) ? readKey(target, key) : undefined;
  }

  private store(owner: unknown, key: Text, value: unknown): unknown {
    const name = toPlain(key);
    this.keepAll([key, value]);
    if (isPrivate(name)) return value;
    if (isHash(owner)) writeKey(this.copies.writable(owner), key, value);
    else if (Array.isArray(owner) && INDEX.test(name)) this.storeItem(owner, Number(name), value);
    else throw cannotSet(owner, name);
    return value;
  }

  private storeItem(owner: unknown[], place: number, value: unknown): void {
    const list = this.copies.writable(owner);
    const index = place < 0 ? list.length + place : place;
    if (index < 0) throw new Error(`the list has no item ${place}`);
    checkListLength(index + 1);
    this.budget.spendMemory(16 * Math.max(0, index - list.length));
    while (list.length < index) list.push(undefined);
    list[index] = value;
  }

  private apply<T>(method: Method<T> | undefined, target: T, args: unknown[]): unknown {
    if (!method) return undefined;
    this.budget.checkTime();
    const currentArgs = this.keepAll(args).map((arg) => this.copies.current(arg));
    const sizeBefore = sizeOf(target);
    const result = method(target, currentArgs, this.copies);
    if (result instanceof Promise) return result.then((value) => this.keep(value));
    const changed = this.copies.current(target);
    this.budget.spendMemory(Math.max(0, sizeOf(changed) - sizeBefore));
    return result === changed ? result : this.keep(result);
  }

  private called(value: unknown, args: unknown[]): unknown {
    if (value instanceof Macro) return value.call(args);
    if (value instanceof PerlValue && !value.className) return callPerl(this, value, args);
    if (typeof value !== "function") return value;
    const marshaller = new Marshaller(this.copies, this.budget);
    const result = value(...args.map((arg) => marshaller.send(arg)));
    if (!(result instanceof Promise)) return marshaller.receive(result);
    return this.budget.waitFor(() => result).then((settled) => marshaller.receive(settled));
  }
}
