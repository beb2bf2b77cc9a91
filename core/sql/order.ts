// Sorts fetched rows as the database's ORDER BY would, from the text in which it sent each value.
// It uses no Deno API.
import { cellKind, cellText } from "./cells.ts";
import type { Cell, ColumnOrder, Driver, ScalarOrder } from "./types.ts";

/** Lists compare item by item. A `word` is text that compares as in a dictionary. */
type Key = number | bigint | string | { word: string } | Key[];

const DECIMAL = /^(-?)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i;
const BEYOND_NUMBERS: Record<string, Key> = { "-Infinity": [-2], Infinity: [2], NaN: [3] };
const ENDS_OF_TIME: Record<string, Key> = { "-infinity": [-Infinity], infinity: [Infinity] };
const MOMENT = /^(?:(\d+)-(\d\d)-(\d\d))? ?(\d\d:[\d:.]+)?([-+][\d:]+)?( BC)?$/;
const DURATION_PART = /([-+]?\d+) (year|mon|day)|[-+]?\d+:[\d:.]+/g;
/** As PostgreSQL counts them when it compares intervals. */
const DAYS_IN: Record<string, bigint> = { year: 360n, mon: 30n, day: 1n };
const MICROSECONDS_A_DAY = 86_400_000_000n;
const DAYS_IN_400_YEARS = 146_097;
const LIST_ITEM = /"(?:[^"\\]|\\[^])*"|[^{},]+/g;
const RANGE = /^([[(])"?(.*?)"?,"?(.*?)"?([\])])$/;
/** SQLite's order, since a column of its can hold them all. */
const KINDS = ["null", "boolean", "number", "text", "blob"];

const dictionary = new Intl.Collator();

function compareKeys(a: Key, b: Key): number {
  if (typeof a !== "object" || typeof b !== "object") return a < b ? -1 : a > b ? 1 : 0;
  if ("word" in a || "word" in b) {
    return "word" in a && "word" in b ? dictionary.compare(a.word, b.word) : 0;
  }
  for (let at = 0; at < a.length && at < b.length; at++) {
    const order = compareKeys(a[at], b[at]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** Sign, magnitude and digits, since a float would lose the last of those. */
function numberKey(text: string): Key {
  const [, minus, whole, fraction, exponent = "0"] = DECIMAL.exec(text) ?? [];
  if (whole === undefined) return BEYOND_NUMBERS[text] ?? BEYOND_NUMBERS.NaN;
  const significant = (whole + fraction).replace(/^0+/, "");
  if (!significant) return [0];
  const magnitude = significant.length - fraction.length + Number(exponent);
  const digits = significant.slice(0, significant.search(/[1-9]0*$/) + 1);
  if (!minus) return [1, magnitude, digits];
  return [-1, -magnitude, `${digits.replace(/\d/g, (digit) => `${9 - Number(digit)}`)}~`];
}

/** JavaScript compares UTF-16 units, which puts an emoji before U+FFFD. */
function codePointKey(text: string): Key {
  return text.replace(/[\ud800-\uffff]/g, (unit) => {
    return String.fromCharCode(unit.charCodeAt(0) + (unit < "\ue000" ? 0x2000 : -0x800));
  });
}

/** Of a time or an offset, such as `-838:59:59.5` or `+02`. */
function microseconds(clock: string): bigint {
  const [hours, minutes = "0", seconds = "0", fraction = ""] = clock.match(/\d+/g)!;
  const whole = (BigInt(hours) * 60n + BigInt(minutes)) * 60n + BigInt(seconds);
  return (whole * 1_000_000n + BigInt(fraction.padEnd(6, "0"))) * (clock[0] === "-" ? -1n : 1n);
}

/** The calendar repeats, which brings any year within the reach of `Date`. */
function dayNumber(year: number, month: number, day: number): bigint {
  const cycles = Math.floor(year / 400);
  const inCycle = Date.UTC(2000 + year - cycles * 400, month - 1, day) / 86_400_000;
  return BigInt(cycles * DAYS_IN_400_YEARS + inCycle);
}

function momentKey(text: string): Key {
  const parts = MOMENT.exec(text);
  if (!parts) return ENDS_OF_TIME[text] ?? [0, text];
  const [, year, month, day, time = "0", zone = "0", isBc] = parts;
  const days = year ? dayNumber(isBc ? 1 - Number(year) : Number(year), +month, +day) : 0n;
  const offset = microseconds(zone);
  return [days * MICROSECONDS_A_DAY + microseconds(time) - offset, year ? 0 : -offset];
}

function durationKey(text: string): Key {
  let total = 0n;
  for (const [part, count, unit] of text.matchAll(DURATION_PART)) {
    total += unit ? BigInt(count) * DAYS_IN[unit] * MICROSECONDS_A_DAY : microseconds(part);
  }
  return ENDS_OF_TIME[text] ?? [total];
}

/** IPv4 first, then by network, then by host. */
function addressKey(text: string): Key {
  const [address, prefix = "128"] = text.split("/");
  const bitsOf = (part: string): string => {
    if (!part.includes(".")) return part && parseInt(part, 16).toString(2).padStart(16, "0");
    return part.split(".").map((byte) => Number(byte).toString(2).padStart(8, "0")).join("");
  };
  const [head, tail] = address.split("::").map((half) => half.split(":").map(bitsOf).join(""));
  const bits = tail === undefined ? head : head + tail.padStart(128 - head.length, "0");
  return [bits.length, bits.slice(0, Number(prefix)), bits];
}

const KEYS: Record<ScalarOrder, (text: string) => Key> = {
  number: numberKey,
  money: (text) => BigInt(text.replace(/\D/g, "")) * (/[-(]/.test(text) ? -1n : 1n),
  moment: momentKey,
  duration: durationKey,
  address: addressKey,
  dictionary: (word) => ({ word }),
  bytes: codePointKey,
};

function arrayKey(text: string, of: ColumnOrder): Key {
  return (text.slice(text.indexOf("{")).match(LIST_ITEM) ?? []).map((item) => {
    if (item === "NULL") return [1];
    return [0, textKey(item[0] === '"' ? item.slice(1, -1).replace(/\\([^])/g, "$1") : item, of)];
  });
}

function rangeKey(text: string, of: ColumnOrder): Key {
  const [, opening, lower, upper, closing] = RANGE.exec(text) ?? [];
  if (!opening) return [];
  return [
    lower ? [textKey(lower, of), Number(opening === "(")] : [],
    upper ? [0, textKey(upper, of), Number(closing === "]")] : [1],
  ];
}

function textKey(text: string, order: ColumnOrder): Key {
  if (typeof order === "string") return KEYS[order](text);
  if ("labels" in order) return order.labels.indexOf(text);
  return "arrayOf" in order ? arrayKey(text, order.arrayOf) : rangeKey(text, order.rangeOf);
}

function cellKey(cell: Cell, order: ColumnOrder, driver: Driver): Key {
  if (cell === null) return [driver === "postgres" ? KINDS.length : 0];
  const [kind, text] = [cellKind(cell), cellText(cell)];
  const own = kind === "text" ? order : kind === "number" ? "number" : "bytes";
  return [KINDS.indexOf(kind), textKey(text, own)];
}

export interface Sort {
  column: number;
  isDescending: boolean;
}

export function sortRows(
  { rows, orders }: { rows: Cell[][]; orders?: ColumnOrder[] },
  { column, isDescending }: Sort,
  driver: Driver,
): Cell[][] {
  return rows
    .map((row) => ({ row, key: cellKey(row[column], orders?.[column] ?? "bytes", driver) }))
    .sort((a, b) => compareKeys(a.key, b.key) * (isDescending ? -1 : 1))
    .map(({ row }) => row);
}
