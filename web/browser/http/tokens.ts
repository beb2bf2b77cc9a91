// The token form. What is typed stays in this browser until it is saved to the collection.
import {
  type Auth,
  type Draft,
  fillTokens,
  inheritedAuth,
  tokensOf,
  usedAuth,
  type Values,
  valuesOf,
} from "../../../core/http/browser.ts";
import { recall, remember } from "../workspace/remembered.ts";
import type { Library } from "./library.ts";
import type { Outgoing } from "./service.ts";
import type { Tabs } from "./tabs.ts";

interface Typed {
  collection: string;
  name: string;
  value: string;
}

const KEY = "dashboard.http.tokens";

export class Tokens {
  private typed = recall<Typed[]>(KEY) ?? [];

  constructor(private readonly tabs: Tabs, private readonly library: Library) {}

  /** The values typed for the active tab's collection. */
  get unsaved(): [string, string][] {
    return this.typed
      .filter(({ collection }) => collection === this.tabs.active.collection)
      .map(({ name, value }) => [name, value]);
  }

  get values(): Values {
    return valuesOf(this.outline?.variables ?? [], this.unsaved);
  }

  get names(): string[] {
    return tokensOf(this.effectiveDraft, this.values);
  }

  /** A new tab inherits nothing, or any address typed into it would get the collection's secrets. */
  get inherited(): { auth: Auth; from: string } | null {
    const { request } = this.tabs.active;
    return request && this.outline ? inheritedAuth(this.outline, request) : null;
  }

  /** The active request, as the service is to send it. */
  get outgoing(): Outgoing {
    return { draft: this.effectiveDraft, values: [...this.values] };
  }

  value(name: string): string {
    return this.values.get(name) ?? "";
  }

  isMissing(name: string): boolean {
    return !this.values.has(name);
  }

  /** For showing only: a token that is still empty stays in sight. */
  resolve(text: string): string {
    if (!text.includes("{{")) return text;
    try {
      return fillTokens(text, new Map([...this.values].filter(([, value]) => value)));
    } catch {
      return text;
    }
  }

  set(name: string, value: string): void {
    const { collection } = this.tabs.active;
    const others = this.typed.filter((old) => old.collection !== collection || old.name !== name);
    this.store([...others, { collection, name, value }]);
  }

  forget(collection = this.tabs.active.collection): void {
    this.store(this.typed.filter((typed) => typed.collection !== collection));
  }

  /** Gives the values typed for one collection to another, as when it is renamed. */
  copy(from: string, to: string): void {
    const isSet = (name: string) =>
      this.typed.some((old) => old.collection === to && old.name === name);
    const copies = this.typed.filter(({ collection, name }) => collection === from && !isSet(name));
    this.store([...this.typed, ...copies.map((typed) => ({ ...typed, collection: to }))]);
  }

  private get outline() {
    return this.library.outlineOf(this.tabs.active.collection);
  }

  private get effectiveDraft(): Draft {
    const { draft } = this.tabs.active;
    const inherited = draft.auth.type === "inherit" ? this.inherited?.auth : null;
    return { ...draft, auth: usedAuth(inherited ?? draft.auth) };
  }

  private store(typed: Typed[]): void {
    this.typed = typed;
    remember(KEY, typed);
  }
}
