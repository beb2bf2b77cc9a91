import * as v from "valibot";
import { editJsonFile } from "../../runtime/config/edit-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { requireFolder } from "../../runtime/files/read.ts";
import { remove } from "../../runtime/files/store.ts";
import { trackedMemo } from "../../runtime/git/tracked.ts";
import { layerIn } from "../../runtime/layers/home.ts";
import { foldersIn, trustFile } from "../../runtime/layers/trust.ts";
import { resultsLayer } from "../../runtime/layers/watched.ts";
import { isInside } from "../../runtime/path.ts";
import { removeCheckoutState } from "../../runtime/state/checkouts.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import { setWatched } from "../projects/edit.ts";
import { homeRuntime } from "../service/places.ts";
import { forgetStoredProject } from "../snapshot/git.ts";
import { operation, type OperationContext } from "./operation.ts";

const input = v.object({ path: v.string() });

export const watch = operation({
  input,
  access: { page: "admin" },
  run({ path }, { runtime }) {
    requireFolder(path);
    if (isInside(path, runtime.home)) {
      throw new UserError(`${path} is not a project.`, "Name one: dashboard projects watch DIR");
    }
    return setWatched(runtime, path, true);
  },
});

/** Tells whether it was watched. */
export const unwatch = operation({
  input,
  access: { page: "admin" },
  run: ({ path }, { runtime }) => setWatched(runtime, path, false),
});

/** Ends its dev processes, and the service of its own layer. */
export async function stopCheckout({ runtime, link }: OperationContext, path: string) {
  const home = await homeRuntime(runtime);
  const processes = (await link.call(home, "processes", {}) ?? []).filter((it) =>
    it.checkout === path
  );
  for (const project of new Set(processes.map(({ project }) => project))) {
    await link.call(home, "down", { project });
  }
  const ownLayer = { root: layerIn(path), approved: true };
  const all = { web: true, collectors: true, processes: true } as const;
  await link.call({ ...home, layers: [...home.layers, ownLayer] }, "stop", all);
}

/** Ends all that runs for a checkout, and removes all that we keep of it. Its folder may be gone. */
export const forgetCheckout = operation({
  input,
  access: { page: "admin" },
  async run({ path }, context) {
    await stopCheckout(context, path);
    const home = await homeRuntime(context.runtime);
    setWatched(home, path, false);
    editJsonFile(home, trustFile(home.home), (record) => {
      const folders = foldersIn(record);
      return folders.includes(path) ? [[["folders"], folders.filter((it) => it !== path)]] : [];
    });
    const results = resultsLayer(home.home, path).root;
    const stateOfLayers = [results, layerIn(path)].map((root) => stateFolderPath(home, root));
    [results, ...stateOfLayers].forEach(remove);
    removeCheckoutState(home, path);
    remove(trackedMemo(path, home.callerEnv));
    forgetStoredProject(home, path);
  },
});
