// Where a collection keeps credentials, and how it reads without them. A `{{token}}` always stays.
import { isMap } from "../query/exact-json.ts";
import { Masker } from "../redact/masker.ts";
import {
  credentialSpans,
  holdsSecret,
  looksSecret,
  maskSpans,
  REDACTED,
} from "../redact/secrets.ts";
import type { Draft } from "./model.ts";

/** Of every kind of auth that Postman has. An API key is in `value`. */
const SECRET_AUTH_FIELD = /^value$|([Pp]assword|[Tt]oken|[Ss]ecret|Key)$/;
/** Fields with free text, in which a credential is known by its label or shape. */
const FREE_TEXT = ["request", "url", "raw", "header", "body", "variables", "value"];
/** A shorter password may be a word of a name or a script. */
const UNMISTAKABLE_LENGTH = 12;

const hasToken = (text: string) => text.includes("{{");

/** What a request sends to prove who it is, with its tokens not yet filled in. */
export function credentialsOf({ auth, headers }: Pick<Draft, "auth" | "headers">): string[] {
  return [
    ...Object.entries(auth.fields).filter(([name]) => SECRET_AUTH_FIELD.test(name)),
    ...headers.filter(({ key }) => looksSecret(key)).map(({ key, value }) => [key, value]),
  ].map(([, value]) => value);
}

export function maskTemplate(text: string): string {
  return maskSpans(text, credentialSpans(text).filter((span) => !hasToken(text.slice(...span))));
}

/** For a collection or a draft. `secretNames` are variables that are secret whatever their names. */
export function withoutSecrets<Data>(data: Data, secretNames: string[] = []): Data {
  const found: string[] = [];
  function hide(value: unknown): unknown {
    if (typeof value !== "string" || hasToken(value) || !holdsSecret(value)) return value;
    found.push(value);
    return REDACTED;
  }
  function visit(part: unknown, field: string, isAuth: boolean): unknown {
    if (typeof part === "string") return FREE_TEXT.includes(field) ? maskTemplate(part) : part;
    if (Array.isArray(part)) return part.map((item) => visit(item, field, isAuth));
    if (!isMap(part)) return part;
    const { key, type } = part;
    // Postman's lists hold pairs, and a draft's auth holds its fields by name.
    const isPair = typeof key === "string" && field !== "fields";
    const isSecret = (name: string) => {
      if (isAuth) return SECRET_AUTH_FIELD.test(isPair && name === "value" ? key : name);
      if (!isPair || name !== "value") return false;
      return type === "secret" || field === "cookie" || looksSecret(key) ||
        field === "variable" && secretNames.includes(key);
    };
    return Object.fromEntries(
      Object.entries(part).map(([name, child]) => {
        return [name, isSecret(name) ? hide(child) : visit(child, name, isAuth || name === "auth")];
      }),
    );
  }
  const hidden = visit(data, "", false);
  const { maskKnown } = new Masker(found.filter(({ length }) => length >= UNMISTAKABLE_LENGTH));
  function elsewhere(part: unknown): unknown {
    if (typeof part === "string") return maskKnown(part);
    if (Array.isArray(part)) return part.map(elsewhere);
    if (!isMap(part)) return part;
    return Object.fromEntries(Object.entries(part).map(([name, it]) => [name, elsewhere(it)]));
  }
  return elsewhere(hidden) as Data;
}

/** The variables that these credentials are made of. */
export function variablesIn(credentials: string[]): string[] {
  return credentials.flatMap((text) =>
    Array.from(text.matchAll(/\{\{([^{}]+)\}\}/g), ([, name]) => name.trim())
  );
}

/** The texts of a collection or an environment that hold a secret. */
export function secretsIn(data: unknown, secretNames: string[] = []): string[] {
  function changed(part: unknown, masked: unknown): string[] {
    if (typeof part === "string") return part === masked ? [] : [part];
    if (!Array.isArray(part) && !isMap(part)) return [];
    const maskedParts = Object.values(masked as object);
    return Object.values(part).flatMap((child, at) => changed(child, maskedParts[at]));
  }
  return changed(data, withoutSecrets(data, secretNames));
}
