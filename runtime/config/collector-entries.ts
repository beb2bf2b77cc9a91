// Checks each collector of a config file by itself, so that a mistake in one stops no other.
import * as v from "valibot";
import { isObject, type JsonObject, ownValue } from "../json.ts";
import { parseDuration } from "../text/durations.ts";
import { collectorSchema } from "./collector-schema.ts";

const DURATION_KEYS = ["interval", "timeout", "expect_every"];

/** What is wrong with the value of a collector's key, if anything. */
export function valueProblem(key: string, value: unknown): string | null {
  const schema = ownValue<v.GenericSchema>(collectorSchema.entries, key);
  const [issue] = (schema && v.safeParse(schema, value).issues) ?? [];
  if (!issue) return null;
  const path = [key, v.getDotPath(issue)].filter(Boolean).join(".");
  return `"${path}" must be ${issue.message}, not ${issue.received}`;
}

function checkedEntry(written: unknown, file: string): unknown {
  // With no name, there is no collector to blame, and the file as a whole is refused.
  if (!isObject(written) || typeof written.name !== "string") return written;
  const entry = { ...written };
  const problems: string[] = [];
  for (const [key, value] of Object.entries(written)) {
    const problem = valueProblem(key, value);
    if (problem) {
      problems.push(problem);
      delete entry[key];
      // It was meant to be scheduled, so the service should say why it is not.
      if (key === "interval" || key === "cron") entry.schedule ??= key;
    } else if (DURATION_KEYS.includes(key) && typeof value === "string" && /[a-z]$/.test(value)) {
      entry[key] = parseDuration(value);
    }
  }
  if (problems.length > 0) entry.config_problem = `in ${file}, ${problems.join("; ")}`;
  return entry;
}

/** Turns durations into seconds, and replaces each bad value with a `config_problem`. */
export function withCheckedCollectors(content: JsonObject, file: string): JsonObject {
  const { collectors } = content;
  if (!Array.isArray(collectors)) return content;
  return { ...content, collectors: collectors.map((entry) => checkedEntry(entry, file)) };
}
