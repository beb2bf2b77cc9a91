// `page delete`, `rename`, `history` and `restore`.
import {
  deletedPages,
  deletePage,
  type PageHistory,
  renamePage,
  requireHistory,
  restorePage,
  versionText,
} from "../../core/pages/history.ts";
import { pageId } from "../../core/pages/page.ts";
import { UserError } from "../../runtime/errors.ts";
import { findVersion } from "../../runtime/files/versions.ts";
import { localClock } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { paint, printLine, printLines, warn } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";
import { lookUp, pageArgument } from "./lookup.ts";

const COLOURS = { place: "cyan", added: "green", removed: "red" } as const;

function versionNumber(written: string): number {
  if (/^\d+$/.test(written)) return Number(written);
  throw new UserError(
    `"${written}" is not a version.`,
    "Give a number from: dashboard page history ID",
  );
}

async function printDiff(runtime: Runtime, { path, current }: PageHistory, number: number) {
  const { diffTexts } = await import("../../core/pages/diff.ts");
  const lines = diffTexts(versionText(findVersion(runtime, path, number)), current ?? "");
  if (lines.length === 0) return warn(`Version ${number} is the same as the page is now.`);
  printLines([
    `--- version ${number}`,
    `+++ ${current === null ? "deleted" : "now"}`,
    ...lines.map(({ kind, text }) => kind === "same" ? text : paint(COLOURS[kind], text)),
  ]);
}

const history = command({
  summary: "List a page's kept versions, or show what has changed since one",
  args: {
    id: {
      ...pageArgument,
      help: "The page's id; with none, lists the deleted pages",
      optional: true,
    },
    version: { help: "A version to compare with the page as it is now", optional: true },
  },
  flags: { output: outputFlag },
  examples: ["dashboard page history notes", "dashboard page history notes 3"],
  async run({ args, flags }, { runtime }) {
    if (args.id === undefined) {
      const pages = deletedPages(runtime).map(({ id, version: { keptAt, size } }) => {
        return { id, deleted_at: new Date(keptAt).toISOString(), size };
      });
      return report(pages, flags.output, () => ({
        head: ["Deleted page", "Deleted at", "Bytes"],
        rows: pages.map((it) => [it.id, localClock(new Date(it.deleted_at)), `${it.size}`]),
      }));
    }
    const kept = requireHistory(runtime, pageId(args.id));
    if (args.version) return await printDiff(runtime, kept, versionNumber(args.version));
    const versions = kept.versions.map(({ number, keptAt, size }) => {
      return { version: number, kept_at: new Date(keptAt).toISOString(), size };
    });
    report(versions, flags.output, () => ({
      head: ["Version", "Replaced at", "Bytes"],
      rows: versions.map((it) => [`${it.version}`, localClock(new Date(it.kept_at)), `${it.size}`]),
    }));
  },
});

const restore = command({
  summary: "Undo a delete or the last save, or bring back one version",
  args: {
    id: pageArgument,
    version: { help: "A number from page history", optional: true },
  },
  examples: ["dashboard page restore notes", "dashboard page restore notes 3"],
  run({ args }, { runtime }) {
    const id = pageId(args.id);
    const number = args.version === undefined ? undefined : versionNumber(args.version);
    const { version, replaced } = restorePage(runtime, id, number);
    const kept = replaced ? ` What it held is kept as version ${replaced.number}.` : "";
    printLine(`Restored version ${version.number} of the page ${id}.${kept}`);
  },
});

const remove = command({
  summary: "Delete a page; page restore brings it back",
  args: { id: pageArgument },
  examples: ["dashboard page delete notes"],
  run({ args }, { runtime }) {
    const id = pageId(args.id);
    deletePage(runtime, id, lookUp(runtime, id));
    printLine(`Deleted the page ${id}. To get it back: dashboard page restore ${id}`);
    const { file } = lookUp(runtime, id);
    if (file) warn(`/app/${id} now shows ${file.path}.`);
  },
});

const rename = command({
  summary: "Give a page another id, which must be free",
  args: { old: pageArgument, new: { help: "Its new id" } },
  examples: ["dashboard page rename notes team/notes"],
  run({ args }, { runtime }) {
    const [id, newId] = [args.old, args.new].map(pageId);
    renamePage(runtime, [id, newId], (wanted) => lookUp(runtime, wanted));
    printLine(`Renamed the page ${id} to ${newId}.`);
  },
});

export const historyCommands = { rename, delete: remove, history, restore };
