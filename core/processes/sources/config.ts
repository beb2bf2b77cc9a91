import { loadConfig } from "../../../runtime/config/load.ts";
import { readUserObject } from "../../../runtime/config/user-json.ts";
import { attempt, UserError } from "../../../runtime/errors.ts";
import { isFolder } from "../../../runtime/files/read.ts";
import { builtInCall } from "../../../runtime/hooks/command-files.ts";
import { basename, dirname, join } from "../../../runtime/path.ts";
import { REPOSITORY_CONFIG_NAME } from "../../../runtime/layers/home.ts";
import { quoteForSh } from "../../../runtime/programs/shell.ts";
import type { Runtime } from "../../../runtime/types.ts";
import type { Folder } from "../../manifests/folder.ts";
import { configuredSpecs } from "../spec.ts";
import { type Found, whole } from "./source.ts";

/** Starting something else in their place would look as if the config had been followed. */
function refuseUntrusted(runtime: Runtime, folder: Folder): void {
  for (const { path, checkout } of runtime.leftOut) {
    // A worktree may read the main checkout's file.
    const isRepositorys = basename(path) === REPOSITORY_CONFIG_NAME;
    if (folder.path !== (isRepositorys ? runtime.gitRoot : dirname(path))) continue;
    if (!isRepositorys && !isFolder(path)) continue;
    const file = isRepositorys ? path : join(path, "config", "config.json");
    const config = attempt(() => readUserObject(file));
    if (config && !config.processes) continue;
    throw new UserError(
      `The processes here are those of ${file}, which came with a clone and is not trusted.`,
      `Read it, then allow it: ${builtInCall(runtime, "trust")} ${quoteForSh(checkout)}`,
    );
  }
}

export function fromConfig(runtime: Runtime, folder: Folder): Found | null {
  refuseUntrusted(runtime, folder);
  // Only this folder's own config counts, or every project would run what an outer layer lists.
  const layers = runtime.layers.filter(({ root }) => dirname(root) === folder.path);
  const repositoryConfig = folder.path === runtime.gitRoot ? runtime.repositoryConfig : null;
  if (layers.length === 0 && !repositoryConfig) return null;
  const { processes } = loadConfig({ ...runtime, layers, repositoryConfig });
  return whole(folder, configuredSpecs(processes ?? {}));
}
