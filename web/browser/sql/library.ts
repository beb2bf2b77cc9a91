import type { HistoryEntry } from "../../../core/sql/browser.ts";
import { messageOf } from "../../../runtime/errors.ts";
import { ask, type Connections } from "./connections.ts";
import type { Editor } from "./editor.ts";

const MOMENT = { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" } as const;

/** The saved queries and the history. */
export class Library {
  saved: string[] = [];
  history: HistoryEntry[] = [];
  problem = "";
  /** The saved query that was last opened or written. */
  openName = "";
  dialog = { isOpen: false, name: "", problem: "" };

  constructor(private readonly connections: Connections, private readonly editor: Editor) {}

  get wouldReplace(): boolean {
    return this.saved.includes(this.dialog.name.trim());
  }

  moment({ at }: HistoryEntry): string {
    return new Date(at * 1000).toLocaleString(undefined, MOMENT);
  }

  loadSaved(): Promise<void> {
    return this.attempt(async () => this.saved = await ask("queries"));
  }

  loadHistory(method: "GET" | "DELETE" = "GET"): Promise<void> {
    const profile = this.connections.name;
    return this.attempt(async () => {
      const entries = await ask<HistoryEntry[]>("history", { method, query: { profile } });
      if (profile === this.connections.name) this.history = entries;
    });
  }

  async clearHistory(): Promise<void> {
    if (confirm("Clear the history of this connection?")) await this.loadHistory("DELETE");
  }

  openSaved(name: string): Promise<void> {
    return this.attempt(async () => {
      this.editor.replace((await ask<{ sql: string }>("query", { query: { name } })).sql);
      this.openName = name;
    });
  }

  openEntry({ sql }: HistoryEntry): void {
    this.editor.replace(sql);
    this.openName = "";
  }

  async remove(name: string): Promise<void> {
    if (!confirm(`Delete the saved query "${name}"?`)) return;
    await this.attempt(async () => {
      this.saved = await ask("query", { method: "DELETE", query: { name } });
    });
  }

  askName(): void {
    this.dialog = { isOpen: true, name: this.openName, problem: "" };
    this.loadSaved();
  }

  /** Tells whether it was saved. */
  async save(): Promise<boolean> {
    const name = this.dialog.name.trim();
    const body = { sql: this.editor.text(), replace: this.wouldReplace };
    try {
      this.saved = await ask("query", { method: "PUT", query: { name }, body });
      this.openName = name;
      this.dialog.isOpen = false;
      return true;
    } catch (error) {
      this.dialog.problem = messageOf(error);
      return false;
    }
  }

  private async attempt(action: () => Promise<unknown>): Promise<void> {
    try {
      await action();
      this.problem = "";
    } catch (error) {
      this.problem = messageOf(error);
    }
  }
}
