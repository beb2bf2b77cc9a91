import { UserError } from "../../runtime/errors.ts";
import { ownValue } from "../../runtime/json.ts";
import type { Env } from "../../runtime/types.ts";

const REFERENCE = /\$\{([A-Za-z_]\w*)(?::-([^}]*))?\}/g;

/** Replaces `${NAME}` and `${NAME:-default}`. A bare `$` stays, since tokens may hold one. */
export function expandVariables(text: string, env: Env): string {
  return text.replace(REFERENCE, (_, name: string, fallback?: string) => {
    const value = ownValue(env, name) || (fallback ?? ownValue(env, name));
    if (value !== undefined) return value;
    throw new UserError(`The variable ${name} is not set. Set it in a .env file, or in "env".`);
  });
}

/** The values that `expandVariables` takes from the environment for this text. */
export function valuesUsedBy(text: string, env: Env): string[] {
  return [...text.matchAll(REFERENCE)].flatMap(([, name]) => ownValue(env, name) ?? []);
}
