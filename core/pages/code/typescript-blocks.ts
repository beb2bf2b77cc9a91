import type { JsonObject } from "../../../runtime/json.ts";
import { runJob } from "../../script-host/run-job.ts";
import type { Block } from "../../script-host/typescript/block.ts";
import type runBlocks from "./blocks.job.ts";
import { type CodeContext, pageEnv, pagePath, type RenderDeadline } from "./context.ts";
import { type BlocksResult, Transcript } from "./transcript.ts";

const decoder = new TextDecoder();

export async function runTypeScriptBlocks(
  context: CodeContext,
  deadline: RenderDeadline,
  blocks: Block[],
  stash: JsonObject,
): Promise<BlocksResult> {
  const { runtime, page, params, posted, htmx } = context;
  const transcript = new Transcript(stash, (bytes) => decoder.decode(bytes), deadline.abort);
  const outcome = await runJob<typeof runBlocks>({
    hosts: context.hosts,
    kind: "blocks",
    input: { blocks, page, stash, params, posted, htmx, importsFrom: pagePath(context) },
    runtime,
    cwd: runtime.cwd,
    env: await pageEnv(context),
    signal: deadline.signal,
    onStdout: transcript.onStdout,
    onStderr: transcript.onStderr,
    onNote: (note) => transcript.add(note),
  });
  if ("result" in outcome) {
    transcript.add(outcome.result);
  } else {
    const exitCode = "exitCode" in outcome ? outcome.exitCode : undefined;
    const { name } = blocks[transcript.finished];
    transcript.add(deadline.interrupted(name, exitCode));
  }
  return transcript.result;
}
