// Posts the editor's form in the background, one save at a time.
import type { EditorState, Notice } from "../../pages/editor-state.ts";

const UNREACHABLE: Notice = {
  state: "error",
  text: "Not saved: the service did not take it. Check that it runs and that you are logged in.",
};

/** After this many, a run of automatic saves makes one version, so that older ones stay in History. */
const MAX_KEPT_AUTOSAVES = 8;

type AfterSave = (state: EditorState, text: string) => void;

export class Saver {
  /** Null until the text has an id and has been saved under it. */
  pageAddress: string | null = null;
  readonly source: HTMLTextAreaElement;
  private savedText: string;
  private autosaves = 0;
  private wasAutomatic = false;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly form: HTMLFormElement, private readonly afterSave: AfterSave) {
    this.source = this.part("textarea");
    this.savedText = this.source.hasAttribute("data-held-back") ? "" : this.source.value;
  }

  get hasChanges(): boolean {
    return this.source.value !== this.savedText;
  }

  /** Tells whether the text was taken. Unless `always`, an unchanged text is not sent again. */
  save({ always = false, overwrite = false, isAutomatic = false } = {}): Promise<boolean> {
    const attempt = this.queue.then(() =>
      always || this.hasChanges ? this.send(overwrite, isAutomatic) : true
    );
    this.queue = attempt;
    return attempt;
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

  private post(fields: Record<string, string>): Promise<Response> {
    const body = new URLSearchParams({ editor_base: this.base.value, ...fields });
    return fetch(this.form.action, {
      method: "POST",
      body,
      headers: { Accept: "application/json" },
    });
  }

  private showNotice(notice: Notice | null, conflictHtml = ""): void {
    const box = this.part(".editor-notice");
    box.hidden = !notice;
    box.dataset.state = notice?.state ?? "info";
    this.part(".editor-notice .lines").textContent = notice?.text ?? "";
    this.part("[name=editor_overwrite]").hidden = !conflictHtml;
    this.part(".editor-conflict").innerHTML = conflictHtml;
  }

  private adopt({ id, action, base, historyUrl }: EditorState): void {
    this.base.value = base;
    this.form.action = action;
    this.pageAddress = id === null ? null : action.replace(/\/edit$/, "");
    if (id === null) return;
    this.part(".editor-name").textContent = id;
    Object.assign(this.part(".editor-history"), { href: historyUrl ?? "", hidden: !historyUrl });
    for (const button of this.form.querySelectorAll<HTMLElement>(".editor-file-action")) {
      button.hidden = !base;
    }
    for (
      const field of document.querySelectorAll<HTMLInputElement>("#rename [name], #delete [name]")
    ) {
      field.defaultValue = id;
    }
    history.replaceState(null, "", action);
  }

  private async send(overwrite: boolean, isAutomatic: boolean): Promise<boolean> {
    const instruction = this.source.value;
    this.showStatus("running", "Saving");
    try {
      const amends = isAutomatic && this.wasAutomatic && this.autosaves >= MAX_KEPT_AUTOSAVES;
      const response = await this.post({
        instruction,
        ...overwrite && { editor_overwrite: "1" },
        ...amends && { editor_amends: "1" },
      });
      const state: EditorState = await response.json();
      this.showNotice(state.notice, state.conflictHtml);
      if (response.ok) {
        this.savedText = instruction;
        this.wasAutomatic = isAutomatic;
        if (isAutomatic) this.autosaves++;
        this.adopt(state);
        if (this.hasChanges || state.id === null) this.showStatus("idle", "Not saved yet");
        else this.showStatus("ok", "Saved");
        this.afterSave(state, instruction);
        return true;
      }
    } catch {
      this.showNotice(UNREACHABLE);
    }
    this.showStatus("error", "Not saved");
    return false;
  }
}
