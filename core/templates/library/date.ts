// Template Toolkit's date plugin.
import { Exception } from "../exception.ts";
import { mark } from "../marked-text.ts";
import { type Hash, isDefined, isHash, isTrue, Macro, toPlain, toText } from "../values.ts";
import { type Moment, strftime } from "./strftime.ts";

const DEFAULT_FORMAT = "%H:%M:%S %d-%b-%Y";

const now = () => Math.floor(Date.now() / 1000);

function wallClock(instant: Date): Date {
  return new Date(instant.getTime() - instant.getTimezoneOffset() * 60_000);
}

/** Seconds since 1970, or a local time as `Y-m-d H:M:S` or `H:M:S d-m-Y`. */
function readTime(time: string, gmt: boolean): Omit<Moment, "locale"> {
  const instant = new Date(Number(time) * 1000);
  if (/^-?\d+$/.test(time) && !Number.isNaN(instant.getTime())) {
    return { instant, wall: gmt ? instant : wallClock(instant), isUtc: gmt };
  }
  const parts: string[] = time.match(/\d+/g) ?? [];
  if (parts.length < 6) {
    const reason = `bad time/date string:  expects 'h:m:s d:m:y'  got: '${time}'`;
    throw new Exception("date", mark(reason));
  }
  const order = parts[0].length === 4 ? [0, 1, 2, 3, 4, 5] : [5, 4, 3, 0, 1, 2];
  const [year, month, ...rest] = order.map((index) => Number(parts[index]));
  const local = new Date(year, month - 1, ...rest);
  return { instant: local, wall: wallClock(local), isUtc: false };
}

/** Turns a name such as `de_DE.UTF-8` into `de-DE`. */
function readLocale(name: string): string | null {
  const tag = name.replace(/[.@].*/, "").replace("_", "-");
  return ["", "C", "POSIX"].includes(tag) ? null : tag;
}

function format(defaults: Hash, args: unknown[]) {
  const last = args.at(-1);
  const named = isHash(last) ? last : {};
  const listed = isHash(last) ? args.slice(0, -1) : args;
  const [time, layout, locale, gmt] = ["time", "format", "locale", "gmt"].map((name, place) =>
    isDefined(listed[place]) ? listed[place] : [named[name], defaults[name]].find(isTrue)
  );
  const moment = readTime(toPlain(time ?? now()), isTrue(gmt));
  const language = readLocale(toPlain(locale));
  return strftime(toText(layout ?? DEFAULT_FORMAT), { ...moment, locale: language });
}

function unsupported(name: string): Macro {
  return new Macro(() => {
    throw new Error(`date.${name} is not supported: work it out in a CODE block`);
  });
}

export function datePlugin([options]: unknown[]): Hash {
  const defaults = isHash(options) ? options : {};
  return {
    ...defaults,
    now: new Macro(now),
    format: new Macro((args) => format(defaults, args)),
    calc: unsupported("calc"),
    manip: unsupported("manip"),
  };
}
