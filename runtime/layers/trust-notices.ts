// What to tell the user about things that wait for `dashboard trust`: one line for each folder.
import type { Withheld } from "../env/warnings.ts";
import { findCheckout } from "../git/checkout.ts";
import { builtInCall } from "../hooks/command-files.ts";
import { dirname, isInside } from "../path.ts";
import { quoteForSh } from "../programs/shell.ts";
import type { Runtime } from "../types.ts";

/** The project that holds `path`. Never a checkout that is the whole home folder. */
export function folderToTrust({ home, layers }: Runtime, path: string): string {
  const folder = dirname(layers.find(({ root }) => isInside(root, path))?.root ?? path);
  const checkout = findCheckout(folder);
  return checkout && !isInside(checkout, home) ? checkout : folder;
}

export function trustAdvice(runtime: Runtime, folder: string): string {
  return `To allow it: ${builtInCall(runtime, "trust")} ${quoteForSh(folder)}`;
}

function inWords(withheld: Withheld[]): string[] {
  return [...Map.groupBy(withheld, ({ path }) => path)].map(([path, items]) => {
    const variables = new Set(items.flatMap(({ variable }) => variable ?? []));
    return variables.size > 0 ? `${[...variables].join(", ")} of ${path}` : path;
  });
}

export function trustNotices(runtime: Runtime, withheld: Withheld[]): string[] {
  const cloned = Map.groupBy(runtime.leftOut, ({ checkout }) => checkout);
  const held = Map.groupBy(withheld, ({ path }) => folderToTrust(runtime, path));
  return [...new Set([...cloned.keys(), ...held.keys()])].map((folder) => {
    const things = inWords([...cloned.get(folder) ?? [], ...held.get(folder) ?? []]).join(", ");
    const cause = held.has(folder) ? "since that folder is not trusted" : "which came with a clone";
    return `Left out ${things}, ${cause}. ${trustAdvice(runtime, folder)}`;
  });
}
