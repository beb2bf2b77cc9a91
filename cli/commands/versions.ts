import { UserError } from "../../runtime/errors.ts";
import { exists, realPath } from "../../runtime/files/read.ts";
import {
  findVersion,
  listVersionedFiles,
  listVersions,
  MAX_VERSIONS,
  readVersion,
  restoreVersion,
} from "../../runtime/files/versions.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { basename, collapseHome, dirname, join, normalize, sep } from "../../runtime/path.ts";
import { formatSize } from "../../runtime/text/words.ts";
import { localTimestamp } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { printLine, write } from "../frame/output.ts";
import { reportReplaced } from "../frame/replaced.ts";
import { type Format, outputFlag, report } from "../frame/report.ts";

const file = {
  help: "The file's path, or just the end of it, such as config.json",
  complete: listVersionedFiles,
};
const version = {
  help: "Its number; by default the one before the last change",
  optional: true,
} as const;

function findFile(runtime: Runtime, typed: string): string {
  const files = listVersionedFiles(runtime);
  const path = userPath(runtime, typed);
  const exact = [path, join(realPath(dirname(path)), basename(path))].find((it) =>
    files.includes(it)
  );
  const matches = exact ? [exact] : files.filter((it) => it.endsWith(sep + normalize(typed)));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) {
    throw new UserError(`"${typed}" could be several files. Name one of:`, matches.join("\n"));
  }
  throw new UserError(`No version of ${typed} is kept.`, "See what is: dashboard versions list");
}

function versionNumber(typed: string | undefined): number | undefined {
  if (typed === undefined) return undefined;
  if (/^\d+$/.test(typed)) return Number(typed);
  throw new UserError(
    `"${typed}" is not a version number.`,
    "See them with: dashboard versions list FILE",
  );
}

function reportFiles(runtime: Runtime, format: Format | undefined): void {
  const files = listVersionedFiles(runtime).map((path) => {
    const versions = listVersions(runtime, path);
    const keptAt = versions[0] ? localTimestamp(new Date(versions[0].keptAt)) : null;
    return { path, versions: versions.length, last_kept_at: keptAt, deleted: !exists(path) };
  });
  report(files, format, () => ({
    head: ["File", "Versions", "Last replaced"],
    rows: files.map(({ path, versions, last_kept_at, deleted }) => [
      collapseHome(path, runtime.home) + (deleted ? " (deleted)" : ""),
      versions,
      last_kept_at,
    ]),
    empty: "Nothing has been replaced yet.",
  }));
}

function reportVersions(runtime: Runtime, path: string, format: Format | undefined): void {
  const versions = listVersions(runtime, path).map(({ number, keptAt, size }) => {
    return { version: number, kept_at: localTimestamp(new Date(keptAt)), size };
  });
  report(versions, format, () => ({
    head: ["Version", "Replaced", "Size"],
    rows: versions.map(({ version, kept_at, size }) => [version, kept_at, formatSize(size)]),
  }));
}

export default command({
  summary: "Get back an earlier version of a file that dashboard replaced",
  description: `The last ${MAX_VERSIONS} versions of each page, config file, collection, ` +
    "profile and saved query are kept.",
  survivesBadEnv: true,
  subcommands: {
    list: command({
      summary: "List the files that have kept versions, or the versions of one",
      args: { file: { ...file, optional: true } },
      flags: { output: outputFlag },
      examples: ["dashboard versions list", "dashboard versions list config.json"],
      run({ args, flags }, { runtime }) {
        if (args.file === undefined) reportFiles(runtime, flags.output);
        else reportVersions(runtime, findFile(runtime, args.file), flags.output);
      },
    }),
    show: command({
      summary: "Print a kept version",
      args: { file, version },
      examples: ["dashboard versions show config.json 3"],
      run({ args }, { runtime }) {
        const path = findFile(runtime, args.file);
        write(readVersion(findVersion(runtime, path, versionNumber(args.version))));
      },
    }),
    restore: command({
      summary: "Put a kept version back, and keep what it replaces",
      args: { file, version },
      examples: [
        "dashboard versions restore config.json",
        "dashboard versions restore daily.sql 2",
      ],
      needs: ["write"],
      run({ args }, { runtime }) {
        const path = findFile(runtime, args.file);
        const { restored, replaced } = restoreVersion(runtime, path, versionNumber(args.version));
        printLine(`Restored version ${restored.number} of ${path}.`);
        reportReplaced("What it held is kept.", path, replaced);
      },
    }),
  },
});
