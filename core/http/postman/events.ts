// The scripts of a collection, folder or request.
import type { JsonObject } from "../../../runtime/json.ts";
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
