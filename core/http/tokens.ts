// `{{name}}` placeholders.
import { UserError } from "../../runtime/errors.ts";
import { ownValue } from "../../runtime/json.ts";
import { epochSeconds } from "../../runtime/time.ts";
import { activeRows } from "./address.ts";
import type { Body, Draft, Row } from "./model.ts";

export type Values = ReadonlyMap<string, string>;

const TOKEN = /\{\{([^{}"\n]+)\}\}/g;

/** Tokens that hold tokens can multiply without end. */
const MAX_REPLACEMENTS = 100_000;

/** Makes the values of tokens such as `$guid`, by name. */
export type Generators = Record<string, () => string>;

export const GENERATED: Generators = {
  $guid: () => crypto.randomUUID(),
  $randomUUID: () => crypto.randomUUID(),
  $timestamp: () => String(epochSeconds()),
  $isoTimestamp: () => new Date().toISOString(),
  $randomInt: () => String(Math.floor(Math.random() * 1001)),
};

/** A collection's variables, with `overrides` laid over them. */
export function valuesOf(variables: Row[], overrides: Iterable<[string, string]> = []): Values {
  const stored = activeRows(variables).map(({ key, value }) => [key, value] as const);
  return new Map([...stored, ...overrides]);
}

export interface FillOptions {
  /** Gives tokens such as `$guid` a fresh value. */
  generators?: Generators;
  /** Applied to each value, so that it stays data where it lands. */
  escape?(value: string): string;
  /** Told of each token that is left as it is, having no value or holding itself. */
  onMissing?(name: string): void;
}

export function fillTokens(text: string, values: Values, options: FillOptions = {}): string {
  const { generators, escape = String, onMissing } = options;
  let replacements = 0;

  function fill(template: string, trail: string[]): string {
    return template.replace(TOKEN, (token, written: string) => {
      if (++replacements > MAX_REPLACEMENTS) {
        throw new UserError("The tokens expand too far.", "Look for values that repeat tokens.");
      }
      const name = written.trim();
      const value = values.get(name) ?? ownValue(generators, name)?.();
      if (value === undefined || trail.includes(name)) {
        onMissing?.(name);
        return token;
      }
      const filled = fill(value, [...trail, name]);
      return trail.length === 0 ? escape(filled) : filled;
    });
  }
  return fill(text, []);
}

function rowTexts(rows: Row[]): string[] {
  return activeRows(rows).flatMap(({ key, value }) => [key, value]);
}

function bodyTexts(body: Body): string[] {
  if (body.mode === "urlencoded" || body.mode === "formdata") return rowTexts(body[body.mode]);
  if (body.mode === "graphql") return [body.query, body.variables];
  return body.mode === "none" ? [] : [body[body.mode]];
}

/** The tokens that a person must fill for a request, including those inside other tokens. */
export function tokensOf(draft: Draft, values: Values): string[] {
  const { url, pathVariables, headers, auth, body } = draft;
  const texts = [
    url,
    ...rowTexts([...pathVariables, ...headers]),
    ...Object.values(auth.fields),
    ...bodyTexts(body),
  ];
  const namesIn = (text: string) => [...text.matchAll(TOKEN)].map(([, name]) => name.trim());
  const names = new Set(texts.flatMap(namesIn));
  for (const name of names) namesIn(values.get(name) ?? "").forEach((inner) => names.add(inner));
  return [...names].filter((name) => !ownValue(GENERATED, name) && !name.startsWith("$random"));
}
