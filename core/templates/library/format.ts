// Perl's `sprintf`, for the one value that the `format` filter gives it.
import { append, joinTexts, mark, repeat, replaceAll, type Text } from "../marked-text.ts";
import { padExponent, toNumber, toSignificant } from "../values.ts";
import { characters, lengthOf } from "./text.ts";

const FIELD = /%([-+ 0#]{0,5})(\d{0,9})(?:\.(\d{0,9}))?l{0,2}([%scdiufFeEgGxXob])/g;
const BASES: Record<string, number> = { x: 16, o: 8, b: 2 };
const BASE_PREFIXES: Record<string, string> = { x: "0x", X: "0X", o: "0", b: "0b" };
const MAX_DECIMALS = 99;

/** C rounds an exact half to the even digit, where JavaScript rounds it up. */
function toFixed(number: number, decimals: number): string {
  if (number >= 1e21) return `${BigInt(number)}${(0).toFixed(decimals).slice(1)}`;
  const exact = number.toFixed(100);
  const cut = exact.indexOf(".") + 1 + decimals;
  const kept = exact.slice(0, decimals === 0 ? cut - 1 : cut);
  return /^50*$/.test(exact.slice(cut)) && /[02468]$/.test(kept) ? kept : number.toFixed(decimals);
}

function digitsOf(size: number, style: string, precision?: number): string {
  const decimals = Math.min(precision ?? 6, MAX_DECIMALS);
  if (!Number.isFinite(size)) return "Inf";
  if (style === "f") return toFixed(size, decimals);
  if (style === "e") return padExponent(size.toExponential(decimals));
  if (style === "g") return toSignificant(size, decimals || 1);
  const digits = BigInt(Math.trunc(size)).toString(BASES[style] ?? 10);
  return digits.padStart(precision === undefined ? 0 : decimals, "0");
}

function numberParts(value: Text, flags: string, style: string, precision?: number): string[] {
  const number = "diuxXob".includes(style) ? Math.trunc(toNumber(value)) : toNumber(value);
  const digits = digitsOf(Math.abs(number), style.toLowerCase(), precision);
  const sign = number < 0 ? "-" : ["+", " "].find((flag) => flags.includes(flag)) ?? "";
  const prefix = flags.includes("#") ? BASE_PREFIXES[style] ?? "" : "";
  return [sign + prefix, style === style.toUpperCase() ? digits.toUpperCase() : digits];
}

function fieldParts(value: Text, flags: string, style: string, precision?: number): Text[] {
  if (style === "s") return ["", characters(value, 0, precision)];
  if (style !== "c") return numberParts(value, flags, style, precision);
  const character = String.fromCodePoint(toNumber(value));
  return ["", typeof value === "string" ? character : mark(character)];
}

export function format(pattern: Text, value: Text): Text {
  const values = [value];
  return replaceAll(pattern, FIELD, ([, flags, width, decimals, style]) => {
    if (style === "%") return "%";
    const precision = decimals === undefined ? undefined : Number(decimals);
    const [sign, body] = fieldParts(values.pop() ?? "", flags, style, precision);
    const missing = Number(width) - sign.length - lengthOf(body);
    if (flags.includes("-")) return joinTexts([sign, body, repeat(" ", missing)]);
    if (flags.includes("0")) return joinTexts([sign, repeat("0", missing), body]);
    return append(repeat(" ", missing), append(sign, body));
  });
}
