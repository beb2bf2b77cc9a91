// Runs users' TypeScript for the process that started it, one job at a time.
import { makeHelpers } from "../../core/helpers/helpers.ts";
import { serveJobs } from "../../core/script-host/inside/serve.ts";
import { IS_BUNDLED } from "../../runtime/executable/assets.ts";
import { linesOf } from "../../runtime/files/streams.ts";
import { write } from "../frame/output.ts";

/** What a host can do, by the `kind` that callers pass to `runJob`. */
const JOBS = {
  blocks: () => import("../../core/pages/code/blocks.job.ts"),
  collector: () => import("../../core/collectors/code.job.ts"),
  handler: () => import("../../core/ajax/handler.job.ts"),
  sqlite: () => import("../../core/sql/sqlite.job.ts"),
};

const READ_BYTES = 1 << 16;

/** The read blocks: a host is idle between jobs, and an async read would need another thread. */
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
  // Loaded first: from source, the loader for users' modules would treat ours as theirs.
  if (!IS_BUNDLED) await Promise.all(Object.values(JOBS).map((load) => load()));
  await serveJobs(marker, {
    jobs: JOBS,
    makeHelpers,
    requests: linesOf(blockingInput(Deno.stdin)),
    write: (content) => write(content),
    writeError: (text) => write(text, Deno.stderr),
  });
  Deno.exit();
}
