// The collections whose scripts have been switched off in this browser.
import { recall, remember } from "../workspace/remembered.ts";

const KEY = "dashboard.http.scripts-off";

export class ScriptSwitches {
  private off = recall<string[]>(KEY) ?? [];

  isOn(collection: string): boolean {
    return !this.off.includes(collection);
  }

  set(collection: string, isOn: boolean): void {
    // Another window may have switched a collection off since this one loaded.
    const others = (recall<string[]>(KEY) ?? this.off).filter((name) => name !== collection);
    this.off = isOn ? others : [...others, collection];
    remember(KEY, this.off);
  }
}
