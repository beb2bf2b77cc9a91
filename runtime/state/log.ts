import { appendRotating } from "../files/rotating.ts";
import { logFile } from "../layers/locations.ts";
import { localTimestamp } from "../time.ts";
import type { Runtime } from "../types.ts";

const MAX_LOG_BYTES = 2 << 20;

export function appendToLog(file: string, content: string | Uint8Array): void {
  appendRotating(file, content, MAX_LOG_BYTES);
}

export function logLine(runtime: Runtime, log: "dashboard" | "collectors", text: string): void {
  try {
    appendToLog(logFile(runtime, log), `${localTimestamp()} ${text}\n`);
  } catch {
    // A full disk or a read-only home must not take the service down with it.
  }
}
