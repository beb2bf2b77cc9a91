// The collections whose scripts may run. The choice is kept in this browser and not in the file, so
// that a collection cannot arrive with its scripts switched on.
import { recall, remember } from "../workspace/remembered.ts";

const KEY = "dashboard.http.scripts";

export class ScriptSwitches {
  private allowed = recall<string[]>(KEY) ?? [];

  isOn(collection: string): boolean {
    return this.allowed.includes(collection);
  }

  set(collection: string, isOn: boolean): void {
    // Another window may have switched a collection off since this one loaded.
    const others = (recall<string[]>(KEY) ?? this.allowed).filter((name) => name !== collection);
    this.allowed = isOn ? [...others, collection] : others;
    remember(KEY, this.allowed);
  }
}
