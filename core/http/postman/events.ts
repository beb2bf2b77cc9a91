// The scripts of a collection, folder or request.
import type { JsonObject } from "../../../runtime/json.ts";
import type { Scripts } from "../model.ts";
import { mapOf, mapsIn, textOf } from "./fields.ts";

export const SCRIPT_KINDS = { prerequest: "pre-request script", test: "test script" };

export type ScriptKind = keyof typeof SCRIPT_KINDS;

/** The code of those that are neither blank nor disabled. */
export function scriptsOf(owner: JsonObject, kind: ScriptKind): string[] {
  return mapsIn(owner.event)
    .filter(({ listen, disabled }) => listen === kind && !disabled)
    .map(({ script }) => [mapOf(script).exec ?? (typeof script === "string" ? script : "")].flat())
    .map((lines) => lines.map(textOf).join("\n"))
    .filter((code) => code.trim());
}

export function readScripts(owner: JsonObject): Required<Scripts> {
  const codeOf = (kind: ScriptKind) => scriptsOf(owner, kind).join("\n");
  return { prerequest: codeOf("prerequest"), test: codeOf("test") };
}

/** Rewrites only a kind that was edited. Disabled scripts stay. */
export function writeScripts(owner: JsonObject, scripts: Scripts = {}): void {
  for (const [listen, before] of Object.entries(readScripts(owner))) {
    const code = scripts[listen as ScriptKind] ?? before;
    if (code === before) continue;
    const events = mapsIn(owner.event);
    const old = events.filter((event) => event.listen === listen && !event.disabled);
    const script = { type: "text/javascript", ...mapOf(old[0]?.script), exec: code.split("\n") };
    const written = code.trim() ? [{ ...old[0], listen, script }] : [];
    owner.event = [...events.filter((event) => !old.includes(event)), ...written];
  }
}
