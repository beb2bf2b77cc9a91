import { formatSize } from "../../../runtime/text/words.ts";

/** How one run went. Only a collector with a `format` or a threshold can warn. */
export type ResultState = "ok" | "warn" | "error";

/** A number that a run measured. */
export interface Value {
  name: string;
  value: number;
  /** Empty if it has none. */
  unit: string;
}

/** What a run's exit code and output mean. */
export interface Result {
  state: ResultState;
  /** One line for people; empty if the collector's settings give none. */
  message: string;
  values: Value[];
}

/** The name of the value of a run that prints one number. */
export const PRINTED_VALUE = "value";

export const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?/.source;

export function isResultState(word: unknown): word is ResultState {
  return word === "ok" || word === "warn" || word === "error";
}

/** `12 ms`, `85%`, `1.5 GiB` */
export function valueInWords({ value, unit }: Pick<Value, "value" | "unit">): string {
  if (unit === "B") return formatSize(value);
  return unit === "" || unit === "%" ? `${value}${unit}` : `${value} ${unit}`;
}
