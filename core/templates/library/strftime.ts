// C's `strftime`, for the date plugin.
import { ownValue } from "../../../runtime/json.ts";
import { DAY_MS } from "../../../runtime/text/durations.ts";
import { replaceAll, type Text } from "../marked-text.ts";

export interface Moment {
  /** Its UTC fields hold the local time. */
  wall: Date;
  instant: Date;
  isUtc: boolean;
  /** Null for English, as the C locale writes it. */
  locale: string | null;
}

const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS =
  "January February March April May June July August September October November December"
    .split(" ");

const SHORTHANDS: Record<string, string> = {
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  h: "%b",
  R: "%H:%M",
  T: "%H:%M:%S",
};

/** Each locale has its own form of these. */
const C_LAYOUTS: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y",
  r: "%I:%M:%S %p",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
};

function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY_MS);
}

/** An ISO week belongs to the year that its Thursday is in. */
function thursdayOf(date: Date): Date {
  return new Date(date.getTime() + (3 - (date.getUTCDay() + 6) % 7) * DAY_MS);
}

function week(date: Date, firstDay: number): number {
  return Math.floor((dayOfYear(date) + 7 - (date.getUTCDay() + 7 - firstDay) % 7) / 7);
}

const NUMBERS: Record<string, [value: (wall: Date) => number, width: number, padding?: " "]> = {
  C: [(date) => Math.floor(date.getUTCFullYear() / 100), 2],
  d: [(date) => date.getUTCDate(), 2],
  e: [(date) => date.getUTCDate(), 2, " "],
  G: [(date) => thursdayOf(date).getUTCFullYear(), 1],
  g: [(date) => thursdayOf(date).getUTCFullYear() % 100, 2],
  H: [(date) => date.getUTCHours(), 2],
  I: [(date) => date.getUTCHours() % 12 || 12, 2],
  j: [(date) => dayOfYear(date) + 1, 3],
  k: [(date) => date.getUTCHours(), 2, " "],
  l: [(date) => date.getUTCHours() % 12 || 12, 2, " "],
  M: [(date) => date.getUTCMinutes(), 2],
  m: [(date) => date.getUTCMonth() + 1, 2],
  S: [(date) => date.getUTCSeconds(), 2],
  U: [(date) => week(date, 0), 2],
  u: [(date) => date.getUTCDay() || 7, 1],
  V: [(date) => Math.floor(dayOfYear(thursdayOf(date)) / 7) + 1, 2],
  W: [(date) => week(date, 1), 2],
  w: [(date) => date.getUTCDay(), 1],
  Y: [(date) => date.getUTCFullYear(), 1],
  y: [(date) => date.getUTCFullYear() % 100, 2],
};

function nameOf({ wall, locale }: Moment, part: "weekday" | "month", form: "long" | "short") {
  if (locale) return wall.toLocaleDateString(locale, { [part]: form, timeZone: "UTC" });
  const name = part === "month" ? MONTHS[wall.getUTCMonth()] : DAYS[wall.getUTCDay()];
  return form === "long" ? name : name.slice(0, 3);
}

function offsetOf({ wall, instant }: Moment): string {
  const minutes = Math.round((wall.getTime() - instant.getTime()) / 60_000);
  const clock = Math.floor(Math.abs(minutes) / 60) * 100 + Math.abs(minutes) % 60;
  return (minutes < 0 ? "-" : "+") + String(clock).padStart(4, "0");
}

/** A locale knows the abbreviations of its own region only. */
function zoneOf(moment: Moment): string {
  if (moment.isUtc) return "UTC";
  const names = ["en-US", "en-GB", "en-AU", "en-IN"].map((locale) =>
    moment.instant.toLocaleTimeString(locale, { timeZoneName: "short" }).split(/\s/).at(-1)!
  );
  return names.find((name) => /^[A-Z]+$/.test(name)) ?? offsetOf(moment);
}

const WORDS: Record<string, (moment: Moment) => string> = {
  "A": (moment) => nameOf(moment, "weekday", "long"),
  "a": (moment) => nameOf(moment, "weekday", "short"),
  "B": (moment) => nameOf(moment, "month", "long"),
  "b": (moment) => nameOf(moment, "month", "short"),
  "P": ({ wall }) => wall.getUTCHours() < 12 ? "am" : "pm",
  "p": ({ wall }) => wall.getUTCHours() < 12 ? "AM" : "PM",
  "s": ({ instant }) => String(Math.floor(instant.getTime() / 1000)),
  "Z": zoneOf,
  "z": offsetOf,
  "n": () => "\n",
  "t": () => "\t",
  "%": () => "%",
};

function field(moment: Moment, flag: string, letter: string): string | undefined {
  const layout = ownValue(SHORTHANDS, letter) ?? (!moment.locale && ownValue(C_LAYOUTS, letter));
  const text = layout ? String(strftime(layout, moment)) : ownValue(WORDS, letter)?.(moment);
  if (text !== undefined) return flag === "^" ? text.toUpperCase() : text;
  const [value, width, usual = "0"] = ownValue(NUMBERS, letter) ?? [];
  const padding = ownValue({ "-": "", "_": " ", "0": "0" }, flag) ?? usual;
  return value && String(value(moment.wall)).padStart(width!, padding);
}

export function strftime(format: Text, moment: Moment): Text {
  return replaceAll(format, /%([-_0^]?)[EO]?([^])/g, ([written, flag, letter]) => {
    const text = field(moment, flag, letter);
    if (text !== undefined) return text;
    throw new Error(
      `the date format ${written} is not supported${moment.locale ? " with a locale" : ""}`,
    );
  });
}
