import { toJsonSchema } from "@valibot/to-json-schema";
import { configSchema } from "./schema.ts";

/** What `loadConfig` checks, in the form that editors read. */
export function configJsonSchema(): object {
  return { title: "Developer Dashboard config.json", ...toJsonSchema(configSchema) };
}
