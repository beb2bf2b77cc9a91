// Runs the author's regular expressions, which may backtrack for ever, under a deadline.
import { Cache } from "../../../runtime/cache.ts";
import { messageOf } from "../../../runtime/errors.ts";
import { LimitError } from "../errors.ts";
import { checkListLength, LIMITS } from "../limits.ts";
import { plain, type Text } from "../marked-text.ts";
import { toPlain } from "../values.ts";
import { toRegExp } from "./perl-pattern.ts";

type Guard = <T>(work: () => T) => T;

const SPECIAL = /[*+?{|\\]/;
const MAX_PATTERNS = 200;
const SHORT_TEXT = 10_000;

const known = new Cache<RegExp>({ maxEntries: MAX_PATTERNS });
let guard: Promise<Guard> | undefined;

/** A script's timeout is the one thing that can interrupt a match. */
async function createGuard(): Promise<Guard> {
  const { createContext, Script } = await import("node:vm");
  const context = createContext({});
  const script = new Script("work()");
  return (work) => {
    context.work = work;
    try {
      return script.runInContext(context, { timeout: LIMITS.patternMs });
    } finally {
      context.work = undefined;
    }
  };
}

function regExpFor(pattern: string): RegExp {
  if (pattern.length > LIMITS.patternLength) {
    throw new LimitError(`a regular expression is longer than ${LIMITS.patternLength} characters`);
  }
  try {
    return known.remember(pattern, () => toRegExp(pattern));
  } catch (error) {
    const reason = messageOf(error).split(": ").at(-1);
    throw new Error(`cannot use the regular expression /${pattern}/: ${reason}`);
  }
}

async function withPattern<T>(value: unknown, size: number, work: (pattern: RegExp) => T) {
  const pattern = toPlain(value);
  const regExp = regExpFor(pattern);
  const cannotRunLong = size < SHORT_TEXT && !SPECIAL.test(pattern);
  if (cannotRunLong) return work(regExp);
  const guarded = await (guard ??= createGuard());
  try {
    return guarded(() => work(regExp));
  } catch (error) {
    // The timeout error comes from the script's realm, so `instanceof Error` does not match it.
    if (error instanceof Error) throw error;
    throw new LimitError(`the regular expression /${pattern}/ took too long`);
  }
}

export function findMatches(
  text: Text,
  pattern: unknown,
  all: boolean,
): Promise<RegExpExecArray[]> {
  return withPattern(pattern, text.length, (regExp) => {
    const matches: RegExpExecArray[] = [];
    for (const match of plain(text).matchAll(regExp)) {
      checkListLength(matches.push(match));
      if (!all) break;
    }
    return matches;
  });
}

export function matchingItems(items: unknown[], pattern: unknown): Promise<unknown[]> {
  const texts = items.map(toPlain);
  const size = texts.reduce((sum, text) => sum + text.length, 0);
  return withPattern(pattern, size, (regExp) => {
    return items.filter((_, index) => texts[index].search(regExp) >= 0);
  });
}
