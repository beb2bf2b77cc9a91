// The variables of a run, in Postman's scopes.
import type { JsonObject } from "../../../runtime/json.ts";
import { ExactNumber } from "../../query/exact-json.ts";
import { REDACTED, valueMasker } from "../../redact/secrets.ts";
import type { Session } from "../model.ts";
import { mapOf, mapsIn, textOf } from "../postman/fields.ts";
import type { Values } from "../tokens.ts";

/** The scopes that scripts can change, by the sandbox's names for them. */
const WRITABLE = {
  globals: "globals",
  collectionVariables: "collection",
  environment: "environment",
  _variables: "local",
} as const;

type ScopeName = (typeof WRITABLE)[keyof typeof WRITABLE];
type Scope = Map<string, unknown>;

export interface ScopeSources {
  /** Postman's lists of variables. */
  globals?: unknown;
  collection?: unknown;
  environment?: unknown;
  /** These win over every scope. */
  overrides?: [string, string][];
  /** Lets a script replace an override, as a login replaces a token that was typed. */
  scriptsWin?: boolean;
  /** What scripts have changed earlier. */
  changes?: Session["variables"];
}

/** A number with more digits than a script could hold stays text. */
export function forScript(value: unknown): unknown {
  return JSON.parse(
    JSON.stringify(value ?? "", (_key, part) => part instanceof ExactNumber ? part.text : part),
  );
}

function enabledIn(list: unknown): JsonObject[] {
  return mapsIn(list).filter(({ enabled, disabled }) => enabled !== false && !disabled);
}

function scopeOf(list: unknown): Scope {
  return new Map(
    enabledIn(list).map(({ key, id, value }) => [textOf(key ?? id), forScript(value)]),
  );
}

export class Scopes {
  /** The row of the data file for this iteration. */
  data: JsonObject = {};
  readonly overrides: Map<string, string>;

  private readonly scopes: Record<ScopeName, Scope>;
  private readonly changed: Record<ScopeName, Scope>;
  private readonly secretNames: Set<string>;
  /** Every value that a secret has had. */
  private readonly secrets = new Set<string>();

  constructor(private readonly sources: ScopeSources) {
    const { globals, collection, environment, overrides, changes = {} } = sources;
    this.overrides = new Map(overrides);
    this.scopes = {
      globals: scopeOf(globals),
      collection: scopeOf(collection),
      environment: scopeOf(environment),
      local: new Map(),
    };
    const none = (): Scope => new Map();
    this.changed = { globals: none(), collection: none(), environment: none(), local: none() };
    const declared = [globals, collection, environment].flatMap(mapsIn);
    this.secretNames = new Set(
      declared.filter(({ type }) => type === "secret").map(({ key }) => textOf(key)),
    );
    this.noteSecrets();
    for (const [name, list] of Object.entries<[string, unknown][]>(changes)) {
      for (const [key, value] of list) this.change(name as ScopeName, key, value);
    }
    this.noteSecrets();
  }

  /** The narrowest scope wins. A value that is not text is sent as JavaScript prints it. */
  get values(): Values {
    const { globals, collection, environment, local } = this.scopes;
    const data = Object.entries(this.data);
    const all = [...globals, ...collection, ...environment, ...data, ...local, ...this.overrides];
    return new Map(all.map(([key, value]) => [key, asText(value)]));
  }

  /** The values with each stored secret replaced, for a command that is shown and not sent. */
  get valuesWithoutSecrets(): Values {
    const hidden = [...this.secretNames].map((name) => [name, REDACTED] as const);
    return new Map([...this.values, ...hidden, ...this.overrides]);
  }

  get changes(): Session["variables"] {
    const { globals, collection, environment } = this.changed;
    return { globals: [...globals], collection: [...collection], environment: [...environment] };
  }

  masker(): (text: string) => string {
    return this.secrets.size > 0 ? valueMasker([...this.secrets]) : (text) => text;
  }

  /** The part of a script's context that holds the variables. */
  forScript(): JsonObject {
    const lists = Object.entries(WRITABLE).map(([field, name]) => {
      const values = [...this.seenByScript(name)].map(([key, value]) => ({ key, value }));
      return [field, { values }];
    });
    return { ...Object.fromEntries(lists), data: this.data };
  }

  /** Takes over what a script has set and unset. */
  update(result: JsonObject): void {
    const edits = Object.entries(WRITABLE).flatMap(([field, name]) => {
      if (!result[field]) return [];
      const before = this.seenByScript(name);
      const after = scopeOf(mapOf(result[field]).values);
      return [...new Set([...before.keys(), ...after.keys()])]
        .filter((key) => JSON.stringify(before.get(key)) !== JSON.stringify(after.get(key)))
        .map((key) => ({ name, key, value: after.get(key) ?? null }));
    });
    for (const { name, key, value } of edits) {
      this.change(name, key, value);
      if (this.sources.scriptsWin) this.overrides.delete(key);
    }
    this.noteSecrets();
  }

  /** An override shows in whichever scope a script is likely to look for it. */
  private seenByScript(name: ScopeName): Scope {
    const scope = this.scopes[name];
    const takesAll = name === "environment" || (name === "local" && !this.sources.scriptsWin);
    const overrides = [...this.overrides].filter(([key]) => takesAll || scope.has(key));
    return new Map([...scope, ...overrides]);
  }

  private change(name: ScopeName, key: string, value: unknown): void {
    this.changed[name].set(key, value);
    if (value === null) this.scopes[name].delete(key);
    else this.scopes[name].set(key, value);
  }

  private noteSecrets(): void {
    for (const scope of [...Object.values(this.scopes), this.overrides]) {
      for (const name of this.secretNames) {
        if (scope.has(name)) this.secrets.add(asText(scope.get(name)));
      }
    }
  }
}

function asText(value: unknown): string {
  try {
    return String(value);
  } catch {
    // An object with a `toString` field of its own.
    return textOf(value);
  }
}
