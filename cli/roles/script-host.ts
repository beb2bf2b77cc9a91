// Runs users' TypeScript for the process that started it, one job at a time.
import { serveJobs } from "../../core/scripts/host/serve.ts";
import { linesOf } from "../../runtime/streams.ts";
import { write } from "../frame/output.ts";

export default async function runScriptHost([marker]: string[]): Promise<void> {
  await serveJobs(marker, {
    requests: linesOf(Deno.stdin.readable),
    write: (content) => write(content),
    writeError: (text) => write(text, Deno.stderr),
  });
  Deno.exit();
}
