import * as v from "valibot";
import { UserError } from "../errors.ts";
import type { JsonObject } from "../json.ts";
import type { Runtime } from "../types.ts";
import { withCheckedCollectors } from "./collector-entries.ts";
import { mergeConfig } from "./merge.ts";
import { type Config, configSchema } from "./schema.ts";
import { type ConfigSource, configSources } from "./sources.ts";
import { readUserObject } from "./user-json.ts";

// Beyond `collectors`, the keys of a skill's config are its own affair.
const skillSchema = v.pick(configSchema, ["collectors"]);

function describe(issue: v.BaseIssue<unknown>): string {
  const key = v.getDotPath(issue)?.replace(/\.(\d+)(?=\.|$)/g, "[$1]");
  if (issue.input === undefined) return `"${key}" is missing`;
  return `"${key}" must be ${issue.message}, not ${issue.received}`;
}

function readSource({ path, skill }: ConfigSource): JsonObject {
  const content = withCheckedCollectors(readUserObject(path), path);
  const { issues } = v.safeParse(skill ? skillSchema : configSchema, content);
  if (issues) {
    const problems = issues.map(describe).join("; ");
    throw new UserError(`Cannot use ${path}: ${problems}.`, "Fix the file and try again.");
  }
  return skill ? { [`_${skill}`]: content } : content;
}

/** The merged config as the files hold it now, with no defaults added. */
export function loadConfig(runtime: Runtime): Config {
  return configSources(runtime).map(readSource).reduce(mergeConfig, {});
}
