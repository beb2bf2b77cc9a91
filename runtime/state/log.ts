import { appendRotating } from "../files/rotating.ts";
import { logFile } from "../layers/locations.ts";
import { localTimestamp } from "../time.ts";
import type { Runtime } from "../types.ts";

const LOG_BYTES = 2 << 20;

export function logLine(runtime: Runtime, log: "dashboard" | "collectors", text: string): void {
  try {
    appendRotating(logFile(runtime, log), `${localTimestamp()} ${text}\n`, LOG_BYTES);
  } catch {
    // A full disk or a read-only home must not take the service down with it.
  }
}
