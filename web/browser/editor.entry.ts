// The page editor. Its forms work without this script, which adds highlighting, saving in the
// background, images and the preview.
import { acceptImages } from "./editor/images.ts";
import { Preview } from "./editor/preview.ts";
import { ProblemList } from "./editor/problems.ts";
import { Saver } from "./editor/saver.ts";
import { enhanceSource } from "./editor/source.ts";
import { untilLeft, whileWaiting } from "./waiting.ts";

const form = document.querySelector<HTMLFormElement>("form.editor")!;
const previewToggle = form.querySelector<HTMLButtonElement>(".editor-preview-toggle")!;
const historyLink = form.querySelector<HTMLAnchorElement>(".editor-history")!;

const saver: Saver = new Saver(form, {
  shownText: () => view.state.doc.toString(),
  afterSave(state, text) {
    problems.replace(state.problems);
    // It follows saves rather than keystrokes, because half-typed code must never run.
    if (preview.isOpen) preview.show(form.action, text);
  },
});
const view = enhanceSource(form.querySelector("textarea")!, {
  onChange: () => saver.showStatus("idle", saver.hasChanges ? "Not saved yet" : "No changes"),
  onBlur: () => saver.save({ isAutomatic: true }),
}, acceptImages(saver));
const problems = new ProblemList(form.querySelector(".editor-problems")!, view);
const preview = new Preview(form.querySelector(".editor-preview")!, (it) => problems.add(it));

/** Play, History, Rename and Delete act on the file, so what was typed must be in it first. */
function leaveAfterSaving(button: Element | null, leave: () => void, always = false): void {
  whileWaiting(button, async () => {
    if (!await saver.save({ always })) return;
    leave();
    await untilLeft();
  });
}

function play(): void {
  if (saver.id) return location.assign(form.action.replace(/\/edit$/, ""));
  form.action = "/?mode=render";
  form.submit();
  form.action = "/";
}

view.focus();

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const button = event.submitter as HTMLButtonElement;
  if (button.value === "render") return leaveAfterSaving(button, play, true);
  const overwrite = button.name === "editor_overwrite";
  whileWaiting(button, () => saver.save({ always: true, overwrite }));
});

historyLink.addEventListener("click", (event) => {
  if (!saver.hasChanges) return;
  event.preventDefault();
  leaveAfterSaving(historyLink, () => location.assign(historyLink.href));
});

for (const other of document.querySelectorAll<HTMLFormElement>("#rename, #delete")) {
  other.addEventListener("submit", (event) => {
    event.preventDefault();
    leaveAfterSaving(event.submitter, () => other.submit());
  });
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

// Back may bring this page from the browser's memory, while the file has moved on.
addEventListener("pageshow", ({ persisted }) => {
  if (persisted && saver.id && !saver.hasChanges) location.reload();
});

addEventListener("beforeunload", (event) => {
  if (saver.hasChanges) event.preventDefault();
});
