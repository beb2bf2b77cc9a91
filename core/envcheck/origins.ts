// Where each variable's value came from, with secrets masked.
import { UserError } from "../../runtime/errors.ts";
import { ownValue } from "../../runtime/json.ts";
import { compareText } from "../../runtime/text/words.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import type { EnvAssignment, Runtime } from "../../runtime/types.ts";
import type { Mask } from "./mask.ts";

export interface Setting {
  /** Null when a `.env.pl` deleted the variable. */
  value: string | null;
  /** Null for the caller's environment. */
  file: string | null;
  line: number | null;
}

export interface Origin extends Setting {
  name: string;
  /** The settings that lost to this one, the latest first. */
  overrode: Setting[];
}

function originOf(runtime: Runtime, name: string, history: EnvAssignment[], mask: Mask): Origin {
  const inherited = ownValue(runtime.callerEnv, name);
  const fromCaller = inherited === undefined ? [] : [{ value: inherited, file: null, line: null }];
  const [latest, ...overrode] = [...fromCaller, ...history]
    .map(({ value, file, line }) => ({ value: value && mask(name, value), file, line }))
    .reverse();
  return { name, ...latest, overrode };
}

/** Every variable that an env file sets, by name. */
export function loadedVariables(runtime: Runtime, mask: Mask): Origin[] {
  return [...Map.groupBy(runtime.envHistory, ({ key }) => key)]
    .map(([name, history]) => originOf(runtime, name, history, mask))
    .sort((a, b) => compareText(a.name, b.name));
}

export function explainVariable(runtime: Runtime, name: string, mask: Mask): Origin {
  const history = runtime.envHistory.filter(({ key }) => key === name);
  if (history.length > 0 || Object.hasOwn(runtime.callerEnv, name)) {
    return originOf(runtime, name, history, mask);
  }
  const [nearest] = nearestNames(name.toUpperCase(), Object.keys(runtime.env));
  throw new UserError(
    `${name} is not set, by an env file or in your environment.`,
    nearest ? `Did you mean ${nearest}?` : "List what is loaded with: dashboard env",
  );
}
