// `page save` and `page edit`.
import { newPageText, STARTER_NAMES } from "../../core/pages/new-page.ts";
import { MAX_PAGE_MB } from "../../core/pages/page-files.ts";
import { canonicalText, named, pageId } from "../../core/pages/page.ts";
import { findProblems } from "../../core/pages/problems.ts";
import { pageToSave, savePageText } from "../../core/pages/save.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { withLock } from "../../runtime/files/locks.ts";
import { keepVersion } from "../../runtime/files/versions.ts";
import { writablePagePath } from "../../runtime/layers/locations.ts";
import { decodeFile } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { readInputBytes } from "../frame/input.ts";
import { printLine, warn } from "../frame/output.ts";
import { lookUp, pageArgument, soundText } from "./lookup.ts";

export const starterFlag = {
  help: "What a new page starts as",
  value: "NAME",
  choices: STARTER_NAMES,
} as const;

export const save = command({
  summary: "Save standard input as a page, and print the path",
  args: { id: pageArgument },
  flags: { encoding: { help: "The input's encoding, such as windows-1251", value: "NAME" } },
  examples: ["dashboard page save team/notes < notes.page", "dashboard page save todo < todo.md"],
  run({ args, flags: { encoding } }, { runtime }) {
    const id = pageId(args.id);
    const bytes = readInputBytes(MAX_PAGE_MB);
    const source = "standard input";
    const text = encoding ? decodeFile(bytes, source, { encoding }) : soundText(bytes, source);
    const page = named(pageToSave(runtime, id, text), id);
    const { path, replaced } = withLock(writablePagePath(runtime), () => {
      return savePageText(runtime, id, canonicalText(page));
    });
    printLine(path);
    if (replaced) warn(`Replaced the page ${id}. To get it back: dashboard page restore ${id}`);
    for (const text of page.ignored) warn(`Left out, as no section uses it:\n${text}`);
  },
});

/** A page that has no file of the user's gets one: a copy, or else a starter. */
function fileToEdit(runtime: Runtime, id: string, starter: () => string): string {
  const { file, page } = lookUp(runtime, id);
  if (file && !file.skill) {
    keepVersion(runtime, file.path);
    return file.path;
  }
  if (page?.encodingProblem) throw new UserError(page.encodingProblem);
  const { path } = savePageText(
    runtime,
    id,
    file?.text ?? (page ? canonicalText(page) : starter()),
  );
  if (page) warn(`This is your own copy. For the original again: dashboard page delete ${id}`);
  return path;
}

async function reportProblems(runtime: Runtime, id: string): Promise<void> {
  const { page } = lookUp(runtime, id);
  if (!page) return;
  if (page.encodingProblem) warn(page.encodingProblem);
  for (const { line, message } of await findProblems(runtime, page, loadConfig(runtime))) {
    warn(`${page.file}:${line ?? 1}: ${message}`);
  }
}

export const edit = command({
  summary: "Open a page in your editor; a new id starts a note",
  args: { id: pageArgument },
  flags: { starter: starterFlag },
  examples: ["dashboard page edit notes", "dashboard page edit home --starter start"],
  needs: ["run"],
  async run({ args, flags }, { runtime, hooks: { env } }) {
    const { assertInstalled, chooseEditor, editorArgv } = await import(
      "../../core/navigate/open-file/editor.ts"
    );
    const { handOver } = await import("../../runtime/programs/hand-over.ts");
    const id = pageId(args.id);
    const editor = editorArgv(chooseEditor(undefined, env), [], {});
    assertInstalled(editor, env, "Name yours in EDITOR.");
    const path = fileToEdit(runtime, id, () => newPageText(id, id, flags.starter ?? "note"));
    const status = await handOver({ argv: [...editor, path], cwd: runtime.cwd, env });
    await reportProblems(runtime, id);
    return status;
  },
});
