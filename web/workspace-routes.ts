import type { Route } from "./route.ts";

/**
 * Gives the function that declares a workspace's routes: under `prefix`, and closed to viewers.
 * The handlers, and all behind them, are loaded when the workspace is first used.
 */
export function workspaceRoute<Name extends string>(
  prefix: string,
  load: () => Promise<Record<Name, Route["handle"]>>,
) {
  return (method: Route["methods"][0], name: string, handler: Name): Route => ({
    methods: [method],
    path: `${prefix}/${name}`,
    access: "helper",
    handle: async (c) => await (await load())[handler](c),
  });
}
