// What an HTTP check asks of an answer. Each function says what it found if its condition broke.
import { UserError } from "../../runtime/errors.ts";
import { toJson, tryJson } from "../../runtime/json.ts";
import type { Mask } from "../redact/masker.ts";

const MAX_QUOTED_LENGTH = 100;

/** It is masked before it is cut, which could leave half of a secret. */
function excerpt(text: string, mask: Mask): string {
  const line = mask(text.slice(0, 100 * MAX_QUOTED_LENGTH)).replace(/\s+/g, " ").trim();
  return line.length > MAX_QUOTED_LENGTH ? `${line.slice(0, MAX_QUOTED_LENGTH)}…` : line;
}

export function assertStatuses(statuses: string[]): void {
  const bad = statuses.find((status) => !/^[1-5](\d\d|xx)$/.test(status));
  if (bad === undefined) return;
  throw new UserError(`"${bad}" is no HTTP status.`, "Write it as in 200 or 2xx.");
}

export function statusFailure(status: number, wanted: string[]): string[] {
  if (wanted.length === 0) return status < 400 ? [] : [`answered with status ${status}`];
  if (wanted.some((pattern) => String(status).startsWith(pattern.replace("xx", "")))) return [];
  return [`answered with status ${status}, not ${wanted.join(" or ")}`];
}

export function containsFailure(body: string, wanted: string | undefined, mask: Mask): string[] {
  if (wanted === undefined || body.includes(wanted)) return [];
  const found = body.trim() === "" ? "it is empty" : `it is: ${excerpt(body, mask)}`;
  return [`the body does not contain "${wanted}"; ${found}`];
}

/** The keys of `wanted` are query paths. Values are equal if their JSON is. */
export async function jsonFailures(body: string, wanted: Record<string, unknown>, mask: Mask) {
  if (Object.keys(wanted).length === 0) return [];
  const { parsePath, walk } = await import("../query/path.ts");
  const document = tryJson(body);
  if (document === undefined) {
    return [`the body is not JSON: ${excerpt(body, mask) || "it is empty"}`];
  }
  return Object.entries(wanted).flatMap(([path, expected]) => {
    const { value, missing } = walk(document, parsePath(path));
    const found = missing === undefined ? toJson(value, 0) : "missing";
    if (found === toJson(expected, 0)) return [];
    return `json ${path} is ${excerpt(found, mask)}, not ${excerpt(toJson(expected, 0), mask)}`;
  });
}
