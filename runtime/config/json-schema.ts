import { toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { CHECK_HELP, collectorSchema } from "./collector-schema.ts";
import { dockerSchema } from "./docker-schema.ts";
import { COLLECTORS_HELP, configSchema, DOCKER_HELP, PROCESSES_HELP } from "./schema.ts";
import { section, setting } from "./values.ts";

/** What a config is checked against, in the form that editors read. */
export function configJsonSchema(
  checkSchema: v.GenericSchema,
  processesSchema: v.GenericSchema,
): object {
  const collector = section({
    ...collectorSchema.entries,
    check: setting(checkSchema, CHECK_HELP),
  });
  const whole = section({
    ...configSchema.entries,
    collectors: setting(v.array(collector), COLLECTORS_HELP),
    processes: setting(processesSchema, PROCESSES_HELP),
    docker: setting(dockerSchema, DOCKER_HELP),
  });
  return { title: "Developer Dashboard config.json", ...toJsonSchema(whole) };
}
