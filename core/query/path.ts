// Paths such as `a.b.0`, `.a.b[0]` and `a["x.y"]`. Any text is a path: what is not a bracket or a
// quoted key is part of a plain key.
import { tryJson } from "../../runtime/json.ts";
import { isMap } from "./exact-json.ts";
import type { Trail } from "./values.ts";

export interface PathKey {
  key: string;
  isQuoted: boolean;
  /** Where it is written in the path. */
  start: number;
  end: number;
}

export interface Path {
  text: string;
  steps: PathKey[];
}

/** Where a walk ended: at the value, or at the last one reached before the `missing` key. */
export interface Walk {
  value: unknown;
  trail: Trail;
  missing?: string;
}

const QUOTED = String.raw`"(?:[^"\\]|\\[^])*"|'[^']*'`;
const BRACKET = String.raw`\[(${QUOTED}|-?\d+)\]`;
const STEP = new RegExp(
  String.raw`(?:${BRACKET}|(${QUOTED})(?=$|[.[])|([^]*?)(?=$|\.|${BRACKET}))(\.?)`,
  "y",
);

function unquote(written: string): string {
  if (!/^["']/.test(written)) return written;
  return tryJson(written) as string ?? written.slice(1, -1);
}

export function parsePath(query: string): Path {
  const text = query.replace(/^\$d(?=$|[.[])/, "");
  const steps: PathKey[] = [];
  for (let start = text.startsWith(".") ? 1 : 0; start < text.length; start = STEP.lastIndex) {
    STEP.lastIndex = start;
    const [, bracketed, quoted, plain, , dot] = STEP.exec(text)!;
    const key = plain ?? unquote(bracketed ?? quoted);
    steps.push({ key, isQuoted: plain === undefined, start, end: STEP.lastIndex - dot.length });
  }
  return { text, steps };
}

/** A path that leads along `trail`. */
export function formatTrail(trail: Trail): string {
  const steps = trail.map((key) => {
    if (typeof key === "number") return `[${key}]`;
    return /^[\w-]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  });
  return steps.join("").replace(/^\./, "");
}

type Move<Key> = [key: Key, stepsTaken: number];

/** A step as an index of a list, negative if it counts from the end; NaN if it is none. */
export function indexOf({ key }: PathKey): number {
  return /^-?\d+$/.test(key) ? Number(key) : NaN;
}

/** Keys may hold dots: the whole rest of the path is tried first, then ever more of its steps. */
export function keysToTry({ text, steps }: Path, done: number): Move<string>[] {
  const rest = steps.slice(done);
  const [{ key, isQuoted, start }] = rest;
  const joined = rest.map(({ end }, index): Move<string> => [text.slice(start, end), index + 1]);
  if (isQuoted) return [[key, 1], ...joined];
  // The leading dot may be part of the key, as in `.gitignore`.
  const withDot: Move<string>[] = done === 0 ? [[text, rest.length]] : [];
  return [[text.slice(start), rest.length], ...joined, ...withDot];
}

function moveIn(value: unknown, path: Path, done: number): Move<string | number> | undefined {
  if (isMap(value)) return keysToTry(path, done).find(([key]) => Object.hasOwn(value, key));
  if (!Array.isArray(value)) return undefined;
  const written = indexOf(path.steps[done]);
  const index = written < 0 ? value.length + written : written;
  return index >= 0 && index < value.length ? [index, 1] : undefined;
}

export function walk(document: unknown, path: Path): Walk {
  const trail: Trail = [];
  let value = document;
  for (let done = 0; done < path.steps.length;) {
    const move = moveIn(value, path, done);
    if (!move) return { value, trail, missing: path.steps[done].key };
    const [key, stepsTaken] = move;
    value = Reflect.get(value as object, key);
    trail.push(key);
    done += stepsTaken;
  }
  return { value, trail };
}
