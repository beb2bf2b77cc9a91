// How a kind of ready-made check is declared. Config, flags, help and the form all follow from it.
import { expandHome, resolve } from "../../runtime/path.ts";
import type { Env } from "../../runtime/types.ts";

/** What each type of option gives to a check. */
export interface OptionValues {
  text: string;
  /** Given as a flag, it is stored absolute, since the service runs in another folder. */
  path: string;
  number: number;
  /** In seconds. */
  duration: number;
  /** Written as one item, a list, or text with commas. */
  list: string[];
  /** As flags, each is `Name: value`. */
  headers: Record<string, string>;
  /** As flags, each is `key=value`, where the value is JSON or else text. */
  pairs: Record<string, unknown>;
}

export interface CheckOption {
  type: keyof OptionValues;
  /** What help calls the value, such as `URL`. */
  value: string;
  /** What the form calls it. */
  label: string;
  help: string;
  /** Its flag, if that is not the key with dashes. */
  flag?: string;
}

export interface CheckContext {
  cwd: string;
  home: string;
  env: Env;
  /** Aborted at the collector's timeout, and when it is stopped. */
  signal: AbortSignal;
}

export interface CheckResult {
  /** The number that is printed and charted. */
  value: number;
  /** Why the check failed, if it did. */
  failure?: string;
}

export interface Check {
  /** What is checked, for messages. It must hold no secret. */
  subject: string;
  run(context: CheckContext): Promise<CheckResult>;
}

type Options = Record<string, CheckOption>;

export type Settings<Declared extends Options> = {
  [Key in keyof Declared]?: OptionValues[Declared[Key]["type"]];
};

export interface CheckKind<Declared extends Options = Options> {
  /** What the form calls it. */
  title: string;
  /** The unit of its value. */
  unit: string;
  /** Keys of the collector's `check`, and flags of `collector add`. The first selects the kind. */
  options: Declared;
  /** Throws a `UserError` for bad settings. */
  create(target: string, settings: Settings<Declared>): Check;
}

/** Declares a kind, and gives its `create` the types of its own options. */
export function checkKind<const Declared extends Options>(kind: CheckKind<Declared>): CheckKind {
  return kind as CheckKind;
}

export function millisecondsSince(start: number): number {
  return Math.round(performance.now() - start);
}

/** A path from the settings, made absolute. */
export function pathIn({ cwd, home }: CheckContext, path: string): string {
  return resolve(cwd, expandHome(path, home));
}

/** For the kinds that use TLS. */
export const CA_FILE = {
  type: "path",
  value: "FILE",
  label: "CA file",
  help: "Trust the authorities in this PEM file, not the usual ones",
} as const;
