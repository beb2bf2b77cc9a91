import * as v from "valibot";
import { loadConfig } from "../../runtime/config/load.ts";
import { attempt } from "../../runtime/errors.ts";
import { listCollectors } from "../collectors/definitions.ts";
import { findCollector } from "../collectors/find.ts";
import { isFedFromOutside, modeOf } from "../collectors/settings.ts";
import { servedRuntime } from "../service/places.ts";
import { operation } from "./operation.ts";

const input = v.object({
  name: v.pipe(v.string(), v.description("The collector's name, as `status` lists it.")),
});

/** Runs it in the caller's own process, and waits for the result. */
export const runCollector = operation({
  input,
  access: { agent: true },
  async run({ name }, { runtime }) {
    const config = loadConfig(runtime);
    const collector = findCollector(listCollectors(runtime, config), name);
    const { runCollector } = await import("../collectors/run.ts");
    return { collector, finished: await runCollector({ runtime, config, collector }) };
  },
});

/** Has the service run it, which never runs users' code in its own thread. */
export const queueCollector = operation({
  input,
  access: { page: "helper" },
  run({ name }, { runtime, link }) {
    const collector = attempt(() => listCollectors(runtime))?.find((it) => it.name === name);
    // Refused here, or the service would record a failure and raise the alarm.
    if (collector && isFedFromOutside(collector)) modeOf(collector);
    return link.call(runtime, "runCollector", { runtime, name });
  },
});

/** Starts the loops of all that are scheduled, in a service that is running. */
export const startAllCollectors = operation({
  input: v.object({}),
  access: { page: "helper" },
  run: (_, { runtime, link }) => link.call(runtime, "start", { runtime, collectors: true }),
});

/** Gives the pid of the service. */
function starter(restart: boolean) {
  return operation({
    input,
    access: { page: "helper" },
    async run({ name }, { runtime, link }): Promise<number | null> {
      findCollector(listCollectors(runtime), name);
      const input = { runtime, collectors: name, restart };
      return (await link.callOrStart(await servedRuntime(runtime), "start", input)).pid;
    },
  });
}

export const startCollector = starter(false);
export const restartCollector = starter(true);

/** Gives the pid of the service that ran its loop; null if none did. */
export const stopCollector = operation({
  input,
  access: { page: "helper" },
  async run({ name }, { runtime, link }) {
    const stopped = await link.call(runtime, "stop", { collectors: name });
    if (stopped?.collectors.length) return stopped.pid;
    // Asked last, so that a loop can be stopped while the config is broken.
    findCollector(listCollectors(runtime), name);
    return null;
  },
});
