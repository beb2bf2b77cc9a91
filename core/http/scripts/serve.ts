// The main thread of the sandbox process. Scripts run in a worker, so this thread stays free to
// watch the memory, buffers included, and to end the process when its parent has gone.
import { entryModuleUrl } from "../../../runtime/executable/assets.ts";
import { linesOf, writeAll } from "../../../runtime/files/streams.ts";
import { toBytes } from "../../../runtime/text/decode.ts";
import { dropAllPermissions, MAX_SCRIPT_MEMORY_MB, OUT_OF_MEMORY_STATUS } from "./messages.ts";

const MEMORY_CHECK_MS = 20;

function checkMemory(): void {
  if (Deno.memoryUsage().rss > MAX_SCRIPT_MEMORY_MB * 2 ** 20) Deno.exit(OUT_OF_MEMORY_STATUS);
}

export async function serveScripts(): Promise<never> {
  const entry = entryModuleUrl("core/http/scripts/api-scripts.worker.ts");
  const worker = new Worker(entry, { type: "module" });
  // The worker's first message says that it has loaded its code and dropped its own permissions.
  worker.addEventListener("message", dropAllPermissions, { once: true });
  worker.addEventListener("message", ({ data }) => writeAll(Deno.stdout, toBytes(`${data}\n`)));
  setInterval(checkMemory, MEMORY_CHECK_MS);
  for await (const line of linesOf(Deno.stdin.readable)) worker.postMessage(line);
  Deno.exit();
}
