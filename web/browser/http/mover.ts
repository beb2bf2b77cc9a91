// Reorders and moves requests and folders: by dragging, by Alt and an arrow, or in a dialog.
import type { Entry } from "../../../core/http/model.ts";
import { messageOf } from "../../../runtime/errors.ts";
import { applyEdit, type Services } from "./services.ts";

/** Ids of a folder, or "" for the top, and of an entry in it, or "" for the end. */
interface Position {
  parent: string;
  before: string;
}

type Side = "before" | "inside" | "after";

/** The share of a folder's row, at its top and its bottom, that stands for beside it. */
const FOLDER_EDGE = 0.25;

export class Mover {
  /** For a screen reader. */
  announcement = "";
  private dragged = "";
  private target: { id: string; side: Side } | null = null;
  /** A key can repeat faster than the file is saved. */
  private pending = Promise.resolve();

  constructor(private readonly parts: Services, private readonly tree: HTMLElement) {}

  /** The folders that the dialog's entry can go to. */
  get folders(): Entry[] {
    const { id } = this.parts.dialogs.move;
    return this.entries.filter((entry) => !entry.method && !this.isWithin(entry.id, id));
  }

  /** The entries that it can go before. */
  get neighbours(): Entry[] {
    const { id, parent } = this.parts.dialogs.move;
    return this.childrenOf(parent).filter((entry) => entry.id !== id);
  }

  ask(entry: Entry): void {
    this.parts.dialogs.open("move", { id: entry.id, ...this.after(entry) });
  }

  chooseFolder(parent: string): void {
    Object.assign(this.parts.dialogs.move, { parent, before: "" });
  }

  async confirm(): Promise<void> {
    const { id, ...position } = this.parts.dialogs.move;
    await this.parts.dialogs.submit(() => this.move(id, position));
  }

  /** Moves one place among its neighbours. */
  step(id: string, by: 1 | -1): void {
    if (this.parts.library.filter) return;
    this.attempt(async () => {
      const siblings = this.childrenOf(this.find(id)?.parent);
      const passed = siblings[siblings.findIndex((entry) => entry.id === id) + by];
      if (passed) await this.move(id, this.beside(passed, by < 0 ? "before" : "after"));
    });
  }

  startDrag({ id }: Entry, event: DragEvent): void {
    this.dragged = id;
    // Firefox starts no drag without data. As plain text it could be dropped into a field.
    event.dataTransfer!.setData("application/x-dashboard-entry", id);
    event.dataTransfer!.effectAllowed = "move";
  }

  dragOver({ id, method }: Entry, event: DragEvent): void {
    this.target = null;
    if (!this.dragged || this.isWithin(id, this.dragged)) return;
    event.preventDefault();
    const { top, height } = (event.currentTarget as Element).getBoundingClientRect();
    const share = (event.clientY - top) / height;
    const isInside = !method && share > FOLDER_EDGE && share < 1 - FOLDER_EDGE;
    this.target = { id, side: isInside ? "inside" : share < 0.5 ? "before" : "after" };
  }

  sideOf({ id }: Entry): Side | null {
    return this.target?.id === id ? this.target.side : null;
  }

  drop(entry: Entry): void {
    const [id, side] = [this.dragged, this.sideOf(entry)];
    if (side) this.attempt(() => this.move(id, this.beside(entry, side)));
    this.endDrag();
  }

  endDrag(): void {
    Object.assign(this, { dragged: "", target: null });
  }

  private get entries(): Entry[] {
    return this.parts.library.outline?.entries ?? [];
  }

  private find(id: string): Entry | undefined {
    return this.entries.find((entry) => entry.id === id);
  }

  private childrenOf(parent?: string): Entry[] {
    return this.entries.filter((entry) => entry.parent === parent);
  }

  private isWithin(id: string, outer: string): boolean {
    return id !== "" && (id === outer || this.isWithin(this.find(id)?.parent ?? "", outer));
  }

  private after({ id, parent }: Entry): Position {
    const siblings = this.childrenOf(parent);
    return { parent, before: siblings[siblings.findIndex((it) => it.id === id) + 1]?.id ?? "" };
  }

  private beside(entry: Entry, side: Side): Position {
    if (side === "inside") return { parent: entry.id, before: "" };
    return side === "before" ? { parent: entry.parent, before: entry.id } : this.after(entry);
  }

  private async move(from: string, position: Position): Promise<void> {
    const { library } = this.parts;
    const { name, revision } = library.outline!;
    const edit = { action: "move", id: from, revision, ...position } as const;
    const { id } = await applyEdit(this.parts, name, edit);
    library.reveal(id);
    const siblings = this.childrenOf(position.parent).map((entry) => entry.id);
    this.announcement = `${id} is now ${siblings.indexOf(id) + 1} of ${siblings.length}.`;
    // A row that is moved loses the focus.
    requestAnimationFrame(() => {
      this.tree.querySelector<HTMLElement>(`.item[title="${CSS.escape(id)}"]`)?.focus();
    });
  }

  private attempt(action: () => Promise<void>): void {
    const { library } = this.parts;
    library.problem = "";
    this.pending = this.pending.then(action).catch((error) => {
      library.problem = `Not moved. ${messageOf(error)}`;
    });
  }
}
