// Keeps the overview current, and makes its links and buttons work without leaving the page.
import { Idiomorph } from "idiomorph";
import { timeInWords } from "../../../runtime/text/durations.ts";
import { coalesced, fetchPart } from "../live/parts.ts";

function byId(id: string): HTMLElement {
  return document.getElementById(id)!;
}

/** Ages are told by the service's clock, as this machine's may differ. */
let clockLead = 0;

function updateAges(): void {
  const now = Date.now() - clockLead;
  for (const time of document.querySelectorAll<HTMLElement>("#board time")) {
    const text = timeInWords(Number(time.dataset.at), now);
    if (text !== time.textContent) time.textContent = text;
  }
}

function adoptBoard(): void {
  const { now, title } = byId("board").dataset;
  clockLead = Date.now() - Number(now);
  document.title = title!;
}

/** Changes only what differs, so that focus, selection and scrolling survive. */
async function update(part: string): Promise<boolean> {
  const html = await fetchPart(part, location.search);
  const template = Object.assign(document.createElement("template"), { innerHTML: html ?? "" });
  for (const fresh of [...template.content.children]) Idiomorph.morph(byId(fresh.id), fresh);
  return html !== null;
}

const refreshBoard = coalesced(async () => {
  if (await update("board")) adoptBoard();
});

const refreshSurroundings = coalesced(async () => void await update("surroundings"));

const refreshWarnings = coalesced(async () => {
  if (document.getElementById("warnings")) await update("warnings");
});

function refreshAll(): void {
  refreshBoard();
  refreshSurroundings();
  refreshWarnings();
}

function unfold(event: MouseEvent): void {
  const link = (event.target as Element).closest<HTMLAnchorElement>("#board a[aria-expanded]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  history.replaceState(null, "", link.href);
  refreshBoard();
}

/** Gives the reason if the service did not do it. */
async function post(url: string, name: string): Promise<string> {
  try {
    const response = await fetch(url, { method: "POST", body: new URLSearchParams({ name }) });
    if (response.status === 401) return "Your login has ended. Reload the page to log in again.";
    return response.ok ? "" : (await response.text()).trim();
  } catch {
    return "The service cannot be reached. Start it with: dashboard serve";
  }
}

async function act(event: SubmitEvent): Promise<void> {
  event.preventDefault();
  const { formAction, form } = event.submitter as HTMLButtonElement;
  const reason = await post(formAction, form!.querySelector("input")!.value);
  Object.assign(byId("refusal"), { textContent: reason, hidden: !reason });
  if (reason) byId("refusal").scrollIntoView({ block: "nearest" });
  refreshBoard();
}

document.addEventListener("click", unfold);
document.addEventListener("submit", act);
document.addEventListener("dashboard:change", ({ detail }) => {
  if (detail.kind === "config") refreshAll();
  else refreshBoard();
});
document.addEventListener("dashboard:offline", () => byId("offline").hidden = false);
document.addEventListener("dashboard:online", () => {
  byId("offline").hidden = byId("refusal").hidden = true;
  refreshAll();
});
// Saving a page or installing a skill causes no event, but is done in another window.
addEventListener("focus", refreshSurroundings);

adoptBoard();
setInterval(updateAges, 1000);
document.querySelector(".details")?.parentElement?.scrollIntoView({ block: "nearest" });
