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

export function range(from: unknown, to: unknown): unknown[] {
  const ends = [toPlain(from), toPlain(to)];
  const areLetters = ends.every((end) => /^[a-z]$/i.test(end));
  if (!areLetters) return sequence(toInteger(from), toInteger(to));
  const codes = sequence(ends[0].charCodeAt(0), ends[1].charCodeAt(0));
  return codes.map((code) => String.fromCharCode(code)).filter((letter) => /[a-z]/i.test(letter));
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
