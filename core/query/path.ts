// Paths such as `a.b.0`, `.a.b[0]` and `a["x.y"]`. Any text is a path: what is not a bracket or a
// quoted key is part of a plain key.
import type { JsonObject } from "../../runtime/json.ts";
import { isMap } from "./exact-json.ts";
import type { Trail } from "./values.ts";

export interface Step {
  key: string;
  isQuoted: boolean;
  /** Where it is written in the path. */
  start: number;
  end: number;
}

export interface Path {
  text: string;
  steps: Step[];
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
  try {
    return JSON.parse(written);
  } catch {
    return written.slice(1, -1);
  }
}

export function parsePath(query: string): Path {
  const text = query.replace(/^\$d(?=$|[.[])/, "");
  const steps: Step[] = [];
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

type Move = [key: string | number, stepsTaken: number];

function moveInList(list: unknown[], { key }: Step): Move | undefined {
  if (!/^-?\d+$/.test(key)) return undefined;
  const index = Number(key) < 0 ? list.length + Number(key) : Math.abs(Number(key));
  return index >= 0 && index < list.length ? [index, 1] : undefined;
}

/** Keys may hold dots: the whole rest of the path is tried first, then ever more of its steps. */
function moveInMap(map: JsonObject, text: string, steps: Step[]): Move | undefined {
  const [first] = steps;
  const own: Move = [first.key, 1];
  const joined = steps.map(({ end }, index): Move => [text.slice(first.start, end), index + 1]);
  const rest: Move = [text.slice(first.start), steps.length];
  const dotFile: Move[] = first.start === 1 ? [[text, steps.length]] : [];
  const moves = first.isQuoted ? [own, ...joined] : [rest, ...joined, ...dotFile];
  return moves.find(([key]) => Object.hasOwn(map, key));
}

export function walk(document: unknown, { text, steps }: Path): Walk {
  const trail: Trail = [];
  let value = document;
  for (let done = 0; done < steps.length;) {
    const move = Array.isArray(value)
      ? moveInList(value, steps[done])
      : isMap(value) && moveInMap(value, text, steps.slice(done));
    if (!move) return { value, trail, missing: steps[done].key };
    const [key, stepsTaken] = move;
    value = Reflect.get(value as object, key);
    trail.push(key);
    done += stepsTaken;
  }
  return { value, trail };
}
