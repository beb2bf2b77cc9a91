// Unsaved work, kept for each browser tab. The tab's own copy is in session storage, which no other
// tab can touch. A second is in local storage, where a later tab finds it once this one has closed.
import { recall, remember } from "./remembered.ts";

const TAB_KEY = "dashboard.tab";

/** A tab holds a lock for as long as it lives, so one that crashed counts as closed too. */
async function openTabs(): Promise<Set<string | undefined>> {
  // Plain HTTP off loopback has no locks. An open tab's work is then copied, and it keeps its own.
  const locks = await navigator.locks?.query().catch(() => undefined);
  return new Set(locks?.held?.map(({ name }) => name));
}

export class Drafts {
  private readonly own = new Map<string, unknown>();

  private constructor(private readonly tab: string, private readonly open: Set<unknown>) {
    addEventListener("pagehide", () => this.own.forEach((value, key) => this.keep(key, value)));
  }

  /** Call it once for a page. */
  static async open(): Promise<Drafts> {
    const open = await openTabs();
    const known = recall<string>(TAB_KEY, "sessionStorage");
    // A duplicated tab starts with the session storage of one that is still open.
    const tab = known && !open.has(known) ? known : `${Date.now()}${Math.random()}`;
    remember(TAB_KEY, tab, "sessionStorage");
    navigator.locks?.request(tab, () => new Promise(() => {})).catch(() => {});
    // Frozen, so that Alpine does not track it when a reactive object holds it.
    return Object.freeze(new Drafts(tab, open)) as Drafts;
  }

  /** This tab's value. If it has none, it takes over that of the newest closed tab. */
  recall<Value>(key: string): Value | null {
    const own = (this.own.get(key) as Value) ?? recall<Value>(key, "sessionStorage");
    if (own !== null) return own;
    const [newest] = this.copies(key, false);
    if (!newest) return null;
    const value = recall<Value>(newest);
    if (this.keep(key, value)) localStorage.removeItem(newest);
    return value;
  }

  /** Takes over the work of every closed tab. `join` gets this tab's value, if any, then theirs. */
  gather<Value>(key: string, join: (values: Value[]) => Value): Value {
    const closed = this.copies(key, false);
    const values = [recall<Value>(key, "sessionStorage"), ...closed.map((at) => recall<Value>(at))];
    const joined = join(values.filter((value) => value !== null));
    if (this.keep(key, joined)) closed.forEach((at) => localStorage.removeItem(at));
    return joined;
  }

  /** This tab's value. A new tab joins what the closed tabs had and the open ones still have. */
  inherit<Value>(key: string, join: (values: Value[]) => Value): Value {
    return recall<Value>(key, "sessionStorage") ?? this.gather<Value>(key, (closed) => {
      return join([...closed, ...this.copies(key, true).map((at) => recall<Value>(at)!)]);
    });
  }

  /** Tells whether the browser had room. An empty text or list leaves nothing for later tabs. */
  keep(key: string, value: unknown): boolean {
    this.own.set(key, value);
    const isEmpty = (value as { length?: number } | null)?.length === 0;
    const isKeptHere = remember(key, value, "sessionStorage");
    return remember(`${key}\t${this.tab}`, isEmpty ? null : value) && isKeptHere;
  }

  /** Where other tabs' copies are, newest tab first. One that names no tab counts as closed. */
  private copies(key: string, isOpen: boolean): string[] {
    try {
      return Object.keys(localStorage).sort().reverse().filter((stored) => {
        const [name, tab] = stored.split("\t");
        return name === key && tab !== this.tab && this.open.has(tab) === isOpen;
      });
    } catch {
      return [];
    }
  }
}
