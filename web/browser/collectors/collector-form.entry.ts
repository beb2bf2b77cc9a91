// Shows only the fields of the chosen source, and tries the collector without leaving the form.
import { whileWaiting } from "../waiting.ts";

const form = document.querySelector<HTMLFormElement>("#collector-form")!;
const tryButton = form.querySelector<HTMLButtonElement>("#try")!;
const feedback = form.querySelector<HTMLElement>("#feedback")!;

let trial: AbortController | undefined;

function showChosenSource(): void {
  const chosen = new FormData(form).get("source");
  for (const part of form.querySelectorAll<HTMLElement>("[data-source]")) {
    part.hidden = part.dataset.source !== chosen;
  }
}

function showNotice(state: "running" | "error", text: string): void {
  const notice = Object.assign(document.createElement("p"), { className: "notice lines" });
  notice.dataset.state = state;
  notice.textContent = text;
  feedback.replaceChildren(notice);
}

async function tryCollector(): Promise<void> {
  const { signal } = trial = new AbortController();
  const fields = Array.from(new FormData(form), ([name, value]) => [name, String(value)]);
  showNotice("running", "Running…");
  try {
    const body = new URLSearchParams(fields);
    const response = await fetch(tryButton.formAction, { method: "POST", body, signal });
    const text = await response.text();
    if (response.ok) feedback.innerHTML = text;
    else if (response.status !== 401) showNotice("error", text.trim());
    else showNotice("error", "Your login has ended. Log in again in another tab, then try again.");
  } catch {
    if (signal.aborted) return feedback.replaceChildren();
    showNotice("error", "The service cannot be reached. Start it with: dashboard serve");
  }
}

form.addEventListener("change", showChosenSource);
// An edit ends the run, so that one that hangs does not hold up the next try.
form.addEventListener("input", () => trial?.abort());
form.addEventListener("submit", (event) => {
  if (event.submitter !== tryButton) return;
  event.preventDefault();
  whileWaiting(tryButton, tryCollector);
});
showChosenSource();
