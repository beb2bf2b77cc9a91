// What the user should know about env files that caused no error.
import { attempt } from "../errors.ts";
import { lstatOrNull, statOrNull } from "../files/read.ts";
import { chainFolders, ENV_FILE_NAMES } from "../layers/resolve.ts";
import { join } from "../path.ts";
import type { Runtime } from "../types.ts";

/** A file that did not run, or one of its variables that was not set. */
export interface Withheld {
  path: string;
  variable?: string;
}

/** One message for each value that Compose, dotenv and sh would read differently. */
export function valueWarnings({ envHistory }: Runtime): string[] {
  return envHistory.flatMap(({ key, file, line, warning }) =>
    warning ? `${file}, line ${line}: the value of ${key} ${warning}.` : []
  );
}

function whySkipped(path: string): string | undefined {
  const info = statOrNull(path);
  if (!info) return attempt(() => lstatOrNull(path))?.isSymlink ? "a link to nothing" : undefined;
  if (info.isFile) return undefined;
  if (info.isDirectory) return "a folder";
  return info.isFifo ? "a pipe, and reading it could wait forever" : "not a regular file";
}

/** One message for each thing that has an env file's name and place, but is no file. */
export function skippedEnvFiles(runtime: Runtime): string[] {
  const folders = new Set([...chainFolders(runtime), ...runtime.layers.map(({ root }) => root)]);
  const paths = [...folders].flatMap((folder) => ENV_FILE_NAMES.map((name) => join(folder, name)));
  return paths.flatMap((path) => {
    const reason = whySkipped(path);
    return reason ? `Skipped ${path}: it is ${reason}.` : [];
  });
}

/** What the env files of folders that are not trusted were kept from doing. */
export function withheldFromEnv({ envFiles, envIgnored, grant }: Runtime): Withheld[] {
  const code = envFiles.filter(({ path, approved }) => !approved && path.endsWith(".pl"));
  const lines = envIgnored.filter(({ reason }) => reason === "untrusted");
  return [
    ...grant === "code" ? [] : code.map(({ path }) => ({ path })),
    ...lines.map(({ file, key }) => ({ path: file, variable: key })),
  ];
}

export function envWarnings(runtime: Runtime): string[] {
  return [...skippedEnvFiles(runtime), ...valueWarnings(runtime)];
}
