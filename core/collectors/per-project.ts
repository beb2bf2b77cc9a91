// Where a run's result goes when it belongs to a watched project and not to a layer.
import { readUserObject } from "../../runtime/config/user-json.ts";
import { attempt } from "../../runtime/errors.ts";
import { ensureFolder } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { deepestLayer, isHomeRuntime } from "../../runtime/layers/locations.ts";
import { resultsLayer } from "../../runtime/layers/watched.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Collector } from "./definitions.ts";
import type { Assignment } from "./job.ts";
import { misconfigured } from "./settings.ts";

export function comesFromRepositoryConfig({ repositoryConfig }: Runtime, { name }: Collector) {
  if (!repositoryConfig) return false;
  const entries = attempt(() => readUserObject(repositoryConfig))?.collectors;
  return Array.isArray(entries) && entries.some((it) => isObject(it) && it.name === name);
}

/** The run, moved to its project's folder and state if it is the project's. */
export function inProject<Run extends Assignment>(run: Run): Run {
  const { runtime, collector } = run;
  const project = runtime.watchedProject;
  if (!project) {
    if (!collector.each) return run;
    const nextStep = "Go to one, or watch this one with: dashboard projects watch";
    throw misconfigured(collector, "it runs only in a watched project", nextStep);
  }
  const results = resultsLayer(runtime.home, project);
  if (deepestLayer(runtime) === results.root) return run;
  if (!collector.each && !comesFromRepositoryConfig(runtime, collector)) return run;
  // With no layer, the result would be stored with the home's, and with other projects'.
  const hasLayer = !isHomeRuntime(runtime);
  if (!collector.each && hasLayer) return { ...run, runtime: { ...runtime, cwd: project } };
  // The housekeeper removes the state of a layer that does not exist.
  ensureFolder(results.root);
  return { ...run, runtime: { ...runtime, cwd: project, layers: [...runtime.layers, results] } };
}
