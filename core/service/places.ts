// Which service is meant. Each layer has its own, and the home layer's runs the dev processes.
import { readUserObject } from "../../runtime/config/user-json.ts";
import { attempt } from "../../runtime/errors.ts";
import { isHomeRuntime } from "../../runtime/layers/locations.ts";
import { loadRuntime } from "../../runtime/load.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Input, Output, ServiceLink, Verb } from "./verbs.ts";

export function homeRuntime({ home, callerEnv }: Runtime): Promise<Runtime> {
  return loadRuntime({ cwd: home, callerEnv, survivesBadEnv: true });
}

/**
 * What a service that is started here runs with. The home service must not hand one project's
 * variables to everything else, unless that repository's own config is what it is asked to serve.
 */
export async function servedRuntime(runtime: Runtime): Promise<Runtime> {
  const { cwd, home, callerEnv, repositoryConfig } = runtime;
  const own = repositoryConfig ? attempt(() => readUserObject(repositoryConfig)) : undefined;
  // It runs a watched project's collectors from the home as well.
  const isAskedFor = own?.providers || (own?.collectors && !runtime.watchedProject);
  if (cwd === home || !isHomeRuntime(runtime) || isAskedFor) return runtime;
  return await loadRuntime({ cwd: home, callerEnv });
}

/** A project sees the results of the layers above it, and so their service too. */
export async function askNearestService<V extends Verb>(
  link: ServiceLink,
  runtime: Runtime,
  verb: V,
  input: Input<V>,
): Promise<Output<V> | null> {
  for (let layers = runtime.layers; layers.length > 0; layers = layers.slice(0, -1)) {
    const answer = await link.call({ ...runtime, layers }, verb, input);
    if (answer) return answer;
  }
  return null;
}
