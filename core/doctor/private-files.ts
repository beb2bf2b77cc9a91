// The secret and private files that layers already hold. New ones are guarded as they are saved.
import { readUserObject } from "../../runtime/config/user-json.ts";
import { attempt } from "../../runtime/errors.ts";
import { isFolder, listFolder } from "../../runtime/files/read.ts";
import {
  ignoreFileInGit,
  ignoreFolderInGit,
  isInIndex,
  untrackAdvice,
} from "../../runtime/git/private-files.ts";
import { configFolders, inEveryLayer } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { hashesIn } from "../auth/api-keys.ts";
import { readEnvironmentFile } from "../http/environments.ts";
import { secretsIn } from "../http/secrets.ts";
import { readCollectionFile, secretsInCollection } from "../http/store.ts";
import { checkSettings, holdsPassword } from "../sql/settings.ts";

const PRIVATE_FOLDERS = ["cache", "certs", "logs", "sessions", "state"];

/** By folder of the config. */
const HOLDS_SECRET: Record<string, (file: string) => boolean> = {
  "auth/users": () => true,
  "api-dashboard": (file) => secretsInCollection(readCollectionFile(file).collection).length > 0,
  "api-environments": (file) => secretsIn(readEnvironmentFile(file)).length > 0,
  "sql-dashboard": (file) => holdsPassword(checkSettings(readUserObject(file), file)),
};

function secretFilesIn(config: string): string[] {
  const keys = join(config, "api.json");
  const named = Object.entries(HOLDS_SECRET).flatMap(([folder, holdsSecret]) =>
    listFolder(join(config, folder))
      .filter((name) => name.endsWith(".json"))
      .map((name) => join(config, folder, name))
      .filter((file) => attempt(() => holdsSecret(file)))
  );
  return attempt(() => hashesIn(readUserObject(keys)).length) ? [keys, ...named] : named;
}

/** Has git ignore them. Returns a message for each that git tracks already. */
export function hidePrivateFiles(runtime: Runtime): string[] {
  const folders = PRIVATE_FOLDERS.flatMap((name) => inEveryLayer(runtime, name)).filter(isFolder);
  for (const folder of folders) attempt(() => ignoreFolderInGit(folder));
  const files = configFolders(runtime).flatMap(secretFilesIn);
  for (const file of files) attempt(() => ignoreFileInGit(file));
  return files.filter(isInIndex).map((file) =>
    `Git tracks ${file}, which holds a secret.\n` +
    `Change the secret if it was pushed, and run: ${untrackAdvice(file)}`
  );
}
