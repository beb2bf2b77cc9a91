// Posts the editor's form in the background, one save at a time.
import type { EditorState, Notice } from "../../pages/editor-state.ts";

const UNREACHABLE: Notice = {
  state: "error",
  text: "Not saved: the service did not take it. Check that it runs and that you are logged in.",
};

export class Saver {
  /** Null until the text has an id and has been saved under it. */
  pageAddress: string | null = null;
  readonly source: HTMLTextAreaElement;
  private savedText: string;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly form: HTMLFormElement, private readonly afterSave: () => void) {
    this.source = this.part("textarea");
    // Text that came back with a warning or an error has not been saved.
    const wasHeldBack = this.part(".editor-notice").dataset.state !== "info";
    this.savedText = wasHeldBack ? "" : this.source.value;
  }

  get hasChanges(): boolean {
    return this.source.value !== this.savedText;
  }

  /** Tells whether the text was taken. Unless `always`, an unchanged text is not sent again. */
  save({ always = false, overwrite = false } = {}): Promise<boolean> {
    const attempt = this.queue.then(() => always || this.hasChanges ? this.send(overwrite) : true);
    this.queue = attempt;
    return attempt;
  }

  /** Posts the text as last saved, and gives the page that it renders to. */
  async render(): Promise<string> {
    const fields = { instruction: this.savedText, mode: "render", editor_preview: "1" };
    return await (await this.post(fields, "text/html")).text();
  }

  showStatus(state: string, text: string): void {
    const status = this.part(".editor-status");
    status.dataset.state = state;
    status.textContent = text;
  }

  private part<Part extends HTMLElement = HTMLElement>(selector: string): Part {
    return this.form.querySelector<Part>(selector)!;
  }

  private get base(): HTMLInputElement {
    return this.part("[name=editor_base]");
  }

  private post(fields: Record<string, string>, accept: string): Promise<Response> {
    const body = new URLSearchParams({ editor_base: this.base.value, ...fields });
    return fetch(this.form.action, { method: "POST", body, headers: { Accept: accept } });
  }

  private showNotice(notice: Notice | null, conflict = false): void {
    const box = this.part(".editor-notice");
    box.hidden = !notice;
    box.dataset.state = notice?.state ?? "info";
    this.part(".editor-notice .lines").textContent = notice?.text ?? "";
    this.part("[name=editor_overwrite]").hidden = !conflict;
  }

  private adopt({ id, action, base }: EditorState): void {
    this.base.value = base;
    this.form.action = action;
    this.pageAddress = id === null ? null : action.replace(/\/edit$/, "");
    if (id === null) return;
    this.part(".editor-name").textContent = id;
    history.replaceState(null, "", action);
  }

  private async send(overwrite: boolean): Promise<boolean> {
    const instruction = this.source.value;
    this.showStatus("running", "Saving");
    try {
      const fields = { instruction, ...overwrite && { editor_overwrite: "1" } };
      const response = await this.post(fields, "application/json");
      const state: EditorState = await response.json();
      this.showNotice(state.notice, state.conflict);
      if (response.ok) {
        this.savedText = instruction;
        this.adopt(state);
        if (this.hasChanges || state.id === null) this.showStatus("idle", "Not saved yet");
        else this.showStatus("ok", "Saved");
        this.afterSave();
        return true;
      }
    } catch {
      this.showNotice(UNREACHABLE);
    }
    this.showStatus("error", "Not saved");
    return false;
  }
}
