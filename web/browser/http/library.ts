// The stored collections, and the tree of the one that is chosen.
import type { Entry, Outline, Summary } from "../../../core/http/model.ts";
import { messageOf } from "../../../runtime/errors.ts";
import { service } from "./service.ts";

/** A collection with more entries than this starts with its folders shut. */
const SMALL_COLLECTION = 60;
const ENTRIES_PER_PAGE = 300;

export class Library {
  all: Summary[] = [];
  name = "";
  filter = "";
  problem = "";
  limit = ENTRIES_PER_PAGE;
  private outlines = new Map<string, Outline>();
  private toggled = new Set<string>();

  get outline(): Outline | null {
    return this.outlineOf(this.name);
  }

  /** With a filter, the requests that match; else what the open folders show. */
  get matching(): Entry[] {
    const entries = this.outline?.entries ?? [];
    const words = this.filter.toLowerCase().split(/\s+/).filter(Boolean);
    if (words.length > 0) {
      return entries.filter(({ id, method }) => {
        return method && words.every((word) => `${method} ${id}`.toLowerCase().includes(word));
      });
    }
    const open = new Set([""]);
    return entries.filter((entry) => {
      if (!open.has(entry.parent)) return false;
      if (!entry.method && this.isOpen(entry.id)) open.add(entry.id);
      return true;
    });
  }

  get shown(): Entry[] {
    return this.matching.slice(0, this.limit);
  }

  outlineOf(name: string): Outline | null {
    return this.outlines.get(name) ?? null;
  }

  has(name: string): boolean {
    return this.all.some((summary) => summary.name === name);
  }

  isOpen(folder: string): boolean {
    const startsOpen = (this.outline?.entries.length ?? 0) <= SMALL_COLLECTION;
    return startsOpen !== this.toggled.has(`${this.name}/${folder}`);
  }

  toggle(folder: string): void {
    const key = `${this.name}/${folder}`;
    if (!this.toggled.delete(key)) this.toggled.add(key);
  }

  /** Opens the folders around an entry. */
  reveal(id: string): void {
    const parent = this.outline?.entries.find((entry) => entry.id === id)?.parent;
    if (!parent) return;
    if (!this.isOpen(parent)) this.toggle(parent);
    this.reveal(parent);
  }

  showMore(): void {
    this.limit += ENTRIES_PER_PAGE;
  }

  async list(): Promise<void> {
    this.all = await service.collections();
  }

  keep(outline: Outline): void {
    this.outlines.set(outline.name, Object.freeze(outline));
  }

  async load(name: string): Promise<void> {
    this.keep(await service.outline(name));
  }

  /** Reads it afresh, as the file may have been edited. An unknown name stands for the first. */
  async choose(name: string): Promise<void> {
    const chosen = this.has(name) ? name : this.all[0]?.name ?? "";
    if (chosen !== this.name) {
      Object.assign(this, { name: chosen, filter: "", limit: ENTRIES_PER_PAGE });
    }
    this.problem = "";
    try {
      if (chosen) await this.load(chosen);
    } catch (error) {
      this.outlines.delete(chosen);
      if (chosen === this.name) this.problem = messageOf(error);
    }
  }
}
