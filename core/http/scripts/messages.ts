// What passes between a run and its sandbox process, as one line of JSON each.
import type { JsonObject } from "../../../runtime/json.ts";
import type { TestResult } from "../model.ts";
import type { ScriptKind } from "../postman/events.ts";

export const MAX_SCRIPT_MEMORY_MB = 512;

/** The sandbox process ends with this status when it has passed the limit. */
export const OUT_OF_MEMORY_STATUS = 3;

/** In Postman's own shapes, which its sandbox takes as they are. */
export interface Execution {
  kind: ScriptKind;
  code: string;
  context: JsonObject;
  options: JsonObject;
}

export type ToSandbox =
  | { type: "execute"; id: string; execution: Execution }
  | { type: "reply"; id: string; call: Call["type"]; callId: number; args: unknown[] };

/** What a script asks of us, and waits for. */
export type Call =
  | { type: "request"; callId: number; request: unknown }
  | { type: "cookies"; callId: number; method: string; args: unknown[] };

export type FromSandbox =
  | Call
  | { type: "ready" }
  | { type: "test"; test: TestResult }
  | { type: "log"; text: string }
  | { type: "error"; message: string }
  | { type: "skip" }
  | { type: "done"; result: unknown };

const PERMISSIONS = ["read", "write", "env", "run", "net", "sys", "ffi", "import"] as const;

/** For good, in this thread. Revoking works the same in both forms of the executable. */
export function dropAllPermissions(): void {
  for (const name of PERMISSIONS) Deno.permissions.revokeSync({ name });
}
