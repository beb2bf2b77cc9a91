// The output of a Nagios plugin: `TEXT | DATA`, then more lines of text, then `| MORE DATA`.
import { NUMBER, type Result, type ResultState, type Value } from "./result.ts";

/** 2 is critical and 3 unknown. */
const STATES: ResultState[] = ["ok", "warn"];

/** `label=1.5s;warn;crit;min;max`. A label with blanks is in quotes, and `''` in it is a quote. */
const MEASUREMENT = /(?<!\S)(?:'((?:[^'\n]|'')+)'|([^\s=]+))=([^\s;]*)/g;
/** Some plugins put one after a value, with or without a blank. Before a digit it is decimal. */
const SEPARATING_COMMA = /(?<==[^\s=]{1,100}),(?!\d+(?![^\s=,;]*=))/g;
const AMOUNT = new RegExp(`^(${NUMBER})(.*)$`);

function valuesIn(data: string): Value[] {
  return [...data.replace(SEPARATING_COMMA, " ").matchAll(MEASUREMENT)].flatMap(
    ([, quoted, plain, amount]) => {
      // Some plugins follow the locale, and write a decimal comma. `U` means that it is not known.
      const [, value, unit] = AMOUNT.exec(amount.replace(/(?<=\d),(?=\d)/, ".")) ?? [];
      const name = quoted?.replaceAll("''", "'") ?? plain;
      return value === undefined ? [] : { name, value: Number(value), unit };
    },
  );
}

const afterBar = (text: string) => text.includes("|") ? text.slice(text.indexOf("|") + 1) : "";

export function readNagios(code: number, stdout: string): Result {
  const [first, ...rest] = stdout.split("\n");
  return {
    state: STATES[code] ?? "error",
    message: first.split("|")[0],
    values: valuesIn(`${afterBar(first)}\n${afterBar(rest.join("\n"))}`),
  };
}
