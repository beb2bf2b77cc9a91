// How a kind of ready-made check is declared. Config, flags and help all follow from it.

export interface CheckOption {
  /** A `path` given as a flag is stored absolute, since the service runs in another folder. */
  type: "text" | "number" | "path";
  /** What help calls the value, such as `URL`. */
  value: string;
  help: string;
}

export interface CheckContext {
  cwd: string;
  home: string;
  /** Aborted at the collector's timeout, and when it is stopped. */
  signal: AbortSignal;
}

export interface CheckResult {
  /** The number that the overview charts. */
  value: number;
  /** Why the check failed, if it did. */
  failure?: string;
}

export interface Check {
  /** What is checked, for messages. It must hold no secret. */
  subject: string;
  run(context: CheckContext): Promise<CheckResult>;
}

type Settings<Options> = {
  [Key in keyof Options]?: Options[Key] extends { type: "number" } ? number : string;
};

export interface CheckKind<Options = Record<string, CheckOption>> {
  /** Keys of the collector's `check`, and flags of `collector add`. The first selects the kind. */
  options: Options;
  /** Throws a `UserError` for bad settings. */
  create(target: string, settings: Settings<Options>): Check;
}

/** Declares a kind, and gives its `create` the types of its own options. */
export function checkKind<const Options extends Record<string, CheckOption>>(
  kind: CheckKind<Options>,
): CheckKind {
  return kind as CheckKind;
}

export function millisecondsSince(start: number): number {
  return Math.round(performance.now() - start);
}
