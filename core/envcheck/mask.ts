import { ownValue } from "../../runtime/json.ts";
import type { Runtime } from "../../runtime/types.ts";
import {
  credentialsIn,
  looksSecret,
  maskCredentials,
  REDACTED,
  valueMasker,
} from "../redact/secrets.ts";
import type { Variable } from "./rules.ts";

/** A variable's value as it may be shown. */
export type Mask = (name: string, value: string) => string;

export const maskEverything: Mask = (_name, value) => value && REDACTED;

/** Hides secrets, also where one was expanded into another variable or has been overridden. */
export function secretMask(runtime: Runtime, variables: Variable[]): Mask {
  const declared = Object.fromEntries(variables.map(({ name, secret }) => [name, secret]));
  const isSecret = (name: string) => ownValue(declared, name) ?? looksSecret(name);
  const everyValue = [
    ...Object.entries(runtime.callerEnv),
    ...runtime.envHistory.map(({ key, value }) => [key, value ?? ""]),
    ...variables.map((variable) => [variable.name, variable.default ?? ""]),
  ];
  // A URL's password is often a plain word such as "postgres", so it is masked in its URL alone.
  const secrets = everyValue.filter(([name]) => isSecret(name)).map(([, value]) => value);
  const maskKnown = valueMasker(secrets.flatMap((secret) => [secret, ...credentialsIn(secret)]));
  return (name, value) =>
    isSecret(name) ? maskEverything(name, value) : maskCredentials(maskKnown(value));
}
