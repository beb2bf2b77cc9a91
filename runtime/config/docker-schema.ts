// Checked only when Docker is used, so that a mistake here stops nothing else.
import * as v from "valibot";
import { described, section, textList, variables } from "./values.ts";

const names = v.nullish(textList, []);
const env = described(v.nullish(variables, {}), "Variables for docker compose.");

export const overlaySchema = section({
  files: described(names, "Compose files, from the project's root."),
  modes: described(names, "Modes that an addon switches on."),
  env,
});

const overlays = v.nullish(v.record(v.string(), v.nullish(overlaySchema, {}), "an object"), {});

export const dockerSchema = section({
  files: described(names, "Compose files for every run, from the project's root."),
  project_overlays: described(names, "More of them, laid over those."),
  env,
  services: described(overlays, "Files for a service, by its name."),
  addons: described(overlays, "What each --addon adds."),
  modes: described(overlays, "What each --mode adds."),
});
