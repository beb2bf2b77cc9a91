import { toJsonSchema } from "@valibot/to-json-schema";
import { dockerSchema } from "./docker-schema.ts";
import { configSchema, DOCKER_HELP } from "./schema.ts";
import { section, setting } from "./values.ts";

/** What a config is checked against, in the form that editors read. */
export function configJsonSchema(): object {
  const whole = section({ ...configSchema.entries, docker: setting(dockerSchema, DOCKER_HELP) });
  return { title: "Developer Dashboard config.json", ...toJsonSchema(whole) };
}
