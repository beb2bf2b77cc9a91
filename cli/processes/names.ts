import type { Runtime } from "../../runtime/types.ts";

export async function processNames(runtime: Runtime): Promise<string[]> {
  const { findDeclaredIfReadable } = await import("../../core/processes/sources.ts");
  return (await findDeclaredIfReadable(runtime))?.specs.map(({ name }) => name) ?? [];
}

export const namesArgument = {
  help: "Only these processes",
  optional: true,
  many: true,
  complete: processNames,
} as const;
