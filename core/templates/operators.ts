import { checkListLength } from "./limits.ts";
import { append } from "./marked-text.ts";
import { toInteger, toNumber, toPlain, toText, toTruth } from "./values.ts";

function nonZero(divisor: number): number {
  if (divisor === 0) throw new Error("division by zero");
  return divisor;
}

/** Works on whole numbers and takes the sign of the divisor, as Perl's does. */
function modulo(left: unknown, right: unknown): number {
  const divisor = nonZero(toInteger(right));
  return ((toInteger(left) % divisor) + divisor) % divisor;
}

function sequence(first: number, last: number): number[] {
  const length = Math.max(0, last - first + 1);
  checkListLength(length);
  return Array.from({ length }, (_, index) => first + index);
}

/** Texts that Perl counts up letter by letter, as from "az" to "ba". */
const COUNTABLE = /^(?=.{1,100}$)[a-z]+\d*$/i;
const WRAPS: Record<string, string> = { z: "a", Z: "A", 9: "0" };

function successor(text: string): string {
  const [head, last] = [text.slice(0, -1), text.at(-1)!];
  const wrapped = WRAPS[last];
  if (!wrapped) return head + String.fromCharCode(last.charCodeAt(0) + 1);
  return (head ? successor(head) : wrapped) + wrapped;
}

export function increment(value: unknown): unknown {
  return COUNTABLE.test(toPlain(value)) ? successor(toPlain(value)) : toNumber(value) + 1;
}

export function range(from: unknown, to: unknown): unknown[] {
  const [first, last] = [toPlain(from), toPlain(to)];
  if (!COUNTABLE.test(first)) return sequence(toInteger(from), toInteger(to));
  const texts: string[] = [];
  for (let text = first; text.length <= last.length; text = successor(text)) {
    checkListLength(texts.push(text));
    if (text === last) break;
  }
  return texts;
}

export const OPERATORS: Record<string, (left: unknown, right: unknown) => unknown> = {
  "==": (left, right) => toTruth(toPlain(left) === toPlain(right)),
  "!=": (left, right) => toTruth(toPlain(left) !== toPlain(right)),
  "<": (left, right) => toTruth(toNumber(left) < toNumber(right)),
  "<=": (left, right) => toTruth(toNumber(left) <= toNumber(right)),
  ">": (left, right) => toTruth(toNumber(left) > toNumber(right)),
  ">=": (left, right) => toTruth(toNumber(left) >= toNumber(right)),
  "_": (left, right) => append(toText(left), toText(right)),
  "+": (left, right) => toNumber(left) + toNumber(right),
  "-": (left, right) => toNumber(left) - toNumber(right),
  "*": (left, right) => toNumber(left) * toNumber(right),
  "/": (left, right) => toNumber(left) / nonZero(toNumber(right)),
  "%": modulo,
  "DIV": (left, right) => Math.trunc(toNumber(left) / nonZero(toNumber(right))),
};
