import type { Access, Route } from "./route.ts";

/**
 * Gives the function that declares routes under `prefix`, by default closed to viewers.
 * The handlers, and all behind them, are loaded when one is first used.
 */
export function workspaceRoute<Name extends string>(
  prefix: string,
  load: () => Promise<Record<Name, Route["handle"]>>,
  access: Access = "helper",
) {
  return (method: Route["methods"][0], name: string, handler: Name): Route => ({
    methods: [method],
    path: `${prefix}/${name}`,
    access,
    handle: async (c) => await (await load())[handler](c),
  });
}
