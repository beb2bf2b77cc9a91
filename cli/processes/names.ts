import { attempt } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";

export async function processNames(runtime: Runtime): Promise<string[]> {
  const { findDeclared } = await import("../../core/processes/mod.ts");
  return attempt(() => findDeclared(runtime))?.specs.map(({ name }) => name) ?? [];
}

export const namesArgument = {
  help: "Only these processes",
  optional: true,
  many: true,
  complete: processNames,
} as const;
