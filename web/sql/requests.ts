// The bodies that the workspace sends. Passwords and SQL travel only in these, never in an address.
import * as v from "valibot";

const MAX_ROWS = 100_000;
const DEFAULT_ROWS = 1000;

const password = v.optional(v.string());

export const DRAFT = v.object({
  name: v.string(),
  replaces: v.optional(v.string()),
  settings: v.record(v.string(), v.unknown()),
  createFile: v.optional(v.boolean()),
  password,
});

export const CONNECTION = v.object({ profile: v.string(), password });

export const RUN = v.object({
  ...CONNECTION.entries,
  sql: v.string(),
  rowLimit: v.optional(
    v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_ROWS)),
    DEFAULT_ROWS,
  ),
  /** Chosen by the client, to cancel the run by. */
  id: v.optional(v.string()),
});

export const QUERY = v.object({
  sql: v.string(),
  /** The saved text that this one was edited from. */
  base: v.optional(v.string()),
  replace: v.optional(v.boolean(), false),
});
