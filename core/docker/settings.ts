import * as v from "valibot";
import { loadConfig } from "../../runtime/config/load.ts";
import { section, textList, variables } from "../../runtime/config/values.ts";
import { UserError } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";

const names = v.nullish(textList, []);
const env = v.nullish(variables, {});
const overlay = section({ files: names, modes: names, env });
const overlays = v.nullish(v.record(v.string(), v.nullish(overlay, {}), "an object"), {});

const settingsSchema = section({
  files: names,
  project_overlays: names,
  env,
  services: overlays,
  addons: overlays,
  modes: overlays,
});

export type Overlay = v.InferOutput<typeof overlay>;
export type DockerSettings = v.InferOutput<typeof settingsSchema>;

/** The `docker` key of the config, with every list and object present. */
export function dockerSettings(runtime: Runtime): DockerSettings {
  const result = v.safeParse(settingsSchema, loadConfig(runtime).docker ?? {});
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new UserError(
    `The config key "docker.${v.getDotPath(issue)}" must be ${issue.message}.`,
    "Mend it in config.json; dashboard config show prints what is there now.",
  );
}
