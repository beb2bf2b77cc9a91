// The page editor. Its form works without this script, which adds highlighting, saving in the
// background and the preview.
import { showPreview } from "./editor/preview.ts";
import { Saver } from "./editor/saver.ts";
import { enhanceSource } from "./editor/source.ts";

const form = document.querySelector<HTMLFormElement>("form.editor")!;
const preview = form.querySelector<HTMLIFrameElement>(".editor-preview")!;
const previewToggle = form.querySelector<HTMLButtonElement>(".editor-preview-toggle")!;
const saver = new Saver(form, refreshPreview);
let isLeaving = false;

// It follows saves rather than keystrokes, because half-typed code must never run.
async function refreshPreview(): Promise<void> {
  if (!preview.hidden) showPreview(preview, await saver.render(), saver.pageAddress ?? "/");
}

async function play(button: HTMLButtonElement): Promise<void> {
  if (!await saver.save({ always: true })) return;
  isLeaving = true;
  if (saver.pageAddress) location.assign(saver.pageAddress);
  else form.requestSubmit(button);
}

enhanceSource(saver.source, {
  onChange: () => saver.showStatus("idle", saver.hasChanges ? "Not saved yet" : "No changes"),
  onBlur: () => saver.save(),
}).focus();

form.addEventListener("submit", (event) => {
  if (isLeaving) return;
  event.preventDefault();
  const button = event.submitter as HTMLButtonElement;
  if (button.value === "render") play(button);
  else saver.save({ always: true, overwrite: button.name === "editor_overwrite" });
});

previewToggle.hidden = false;
previewToggle.addEventListener("click", () => {
  preview.hidden = !preview.hidden;
  previewToggle.setAttribute("aria-pressed", String(!preview.hidden));
  if (!preview.hidden) saver.save({ always: true });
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
