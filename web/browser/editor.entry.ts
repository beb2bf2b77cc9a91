// The page editor. Its forms work without this script, which adds highlighting, saving in the
// background and the preview.
import { Preview } from "./editor/preview.ts";
import { ProblemList } from "./editor/problems.ts";
import { Saver } from "./editor/saver.ts";
import { enhanceSource } from "./editor/source.ts";

const form = document.querySelector<HTMLFormElement>("form.editor")!;
const previewToggle = form.querySelector<HTMLButtonElement>(".editor-preview-toggle")!;
const historyLink = form.querySelector<HTMLAnchorElement>(".editor-history")!;
let isLeaving = false;

const saver = new Saver(form, (state, text) => {
  problems.replace(state.problems);
  // It follows saves rather than keystrokes, because half-typed code must never run.
  if (preview.isOpen) preview.show(form.action, text);
});
const view = enhanceSource(saver.source, {
  onChange: () => saver.showStatus("idle", saver.hasChanges ? "Not saved yet" : "No changes"),
  onBlur: () => saver.save({ isAutomatic: true }),
});
const problems = new ProblemList(form.querySelector(".editor-problems")!, view);
const preview = new Preview(form.querySelector(".editor-preview")!, (it) => problems.add(it));

async function play(button: HTMLButtonElement): Promise<void> {
  if (!await saver.save({ always: true })) return;
  isLeaving = true;
  if (saver.pageAddress) location.assign(saver.pageAddress);
  else form.requestSubmit(button);
}

/** History, Rename and Delete act on the file, so what was typed must be in it first. */
async function afterSaving(event: Event, leave: () => void): Promise<void> {
  event.preventDefault();
  if (await saver.save()) leave();
}

view.focus();

form.addEventListener("submit", (event) => {
  if (isLeaving) return;
  event.preventDefault();
  const button = event.submitter as HTMLButtonElement;
  if (button.value === "render") play(button);
  else saver.save({ always: true, overwrite: button.name === "editor_overwrite" });
});

historyLink.addEventListener("click", (event) => {
  if (saver.hasChanges) afterSaving(event, () => location.assign(historyLink.href));
});

for (const other of document.querySelectorAll<HTMLFormElement>("#rename, #delete")) {
  other.addEventListener("submit", (event) => afterSaving(event, () => other.submit()));
}

previewToggle.hidden = false;
previewToggle.addEventListener("click", () => {
  preview.toggle();
  previewToggle.setAttribute("aria-pressed", String(preview.isOpen));
  if (preview.isOpen) saver.save({ always: true });
});

addEventListener("keydown", (event) => {
  if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  saver.save({ always: true });
});

addEventListener("pageshow", () => isLeaving = false);

addEventListener("beforeunload", (event) => {
  if (saver.hasChanges && !isLeaving) event.preventDefault();
});
