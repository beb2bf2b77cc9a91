import { UserError } from "../../../runtime/errors.ts";

function numbersIn(part: string, count: number): number[] {
  const [, from, to = from] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
  const [first, last] = [Number(from), Number(to)];
  if (first >= 1 && first <= last && last <= count) {
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  }
  throw new UserError(
    `Cannot pick "${part}": the files are numbered 1 to ${count}.`,
    "Answer with numbers such as 2, 2,1 or 1-2, or with nothing for all of them.",
  );
}

/** The files that an answer such as `4,1` or `2-4` picks, in its order. No answer picks all. */
export function pick(files: string[], answer: string): string[] {
  const parts = answer.replace(/\s*-\s*/g, "-").split(/[\s,]+/).filter(Boolean);
  if (parts.length === 0) return files;
  const numbers = new Set(parts.flatMap((part) => numbersIn(part, files.length)));
  return Array.from(numbers, (number) => files[number - 1]);
}
