// Runs users' TypeScript for the process that started it, one job at a time.
import { serveJobs } from "../../core/script-host/inside/serve.ts";
import { linesOf } from "../../runtime/files/streams.ts";
import { write } from "../frame/output.ts";

const READ_BYTES = 1 << 16;

/** A host has nothing else to do between jobs, and an awaited read would go by another thread. */
function blockingInput(stdin: typeof Deno.stdin): ReadableStream<Uint8Array> {
  const buffer = new Uint8Array(READ_BYTES);
  return new ReadableStream({
    pull(controller) {
      const length = stdin.readSync(buffer);
      if (length === null) controller.close();
      else controller.enqueue(buffer.slice(0, length));
    },
  }, { highWaterMark: 0 });
}

export default async function runScriptHost([marker]: string[]): Promise<void> {
  await serveJobs(marker, {
    requests: linesOf(blockingInput(Deno.stdin)),
    write: (content) => write(content),
    writeError: (text) => write(text, Deno.stderr),
  });
  Deno.exit();
}
