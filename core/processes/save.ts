// Writes what was found into the project's config, to be edited.
import { editJsonFile } from "../../runtime/config/edit-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { layerIn, REPOSITORY_CONFIG_NAME } from "../../runtime/layers/home.ts";
import { ensureFolder } from "../../runtime/files/store.ts";
import { dirname, join } from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Declared } from "./sources.ts";
import { configEntry, type ProcessSpec } from "./spec.ts";

/** The config is shared with other checkouts, so it must not name this one's Compose project. */
function forAnyCheckout(spec: ProcessSpec): ProcessSpec {
  const { COMPOSE_PROJECT_NAME: name, ...env } = spec.env;
  if (!name) return spec;
  const unnamed = (text: string) =>
    text.replace(new RegExp(` -p ${RegExp.escape(name)}\\S*`), "")
      .replace(spec.file ? ` -f ${quoteForSh(spec.file.path)}` : "", "");
  return { ...spec, env, command: unnamed(spec.command), stop: spec.stop && unnamed(spec.stop) };
}

/** Returns the file. */
export function saveDeclared(runtime: Runtime, { folder, source, specs }: Declared): string {
  if (source === "config") {
    throw new UserError("The processes here are in the config already.", "Edit them there.");
  }
  const file = folder === runtime.gitRoot
    ? runtime.repositoryConfig ?? join(folder, REPOSITORY_CONFIG_NAME)
    : join(layerIn(folder), "config", "config.json");
  ensureFolder(dirname(file));
  const entries = specs.map((spec) => [spec.name, configEntry(forAnyCheckout(spec))]);
  editJsonFile(runtime, file, () => [[["processes"], Object.fromEntries(entries)]]);
  return file;
}
