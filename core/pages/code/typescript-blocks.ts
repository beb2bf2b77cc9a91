import type { JsonObject } from "../../../runtime/json.ts";
import { runJob } from "../../script-host/pool.ts";
import type { Block } from "../../script-host/typescript/block.ts";
import { type Brake, type CodeSetting, pageEnv, placeOf } from "./context.ts";
import { type BlocksResult, Transcript } from "./transcript.ts";

const decoder = new TextDecoder();

export async function runTypeScriptBlocks(
  setting: CodeSetting,
  brake: Brake,
  blocks: Block[],
  stash: JsonObject,
): Promise<BlocksResult> {
  const { runtime, page, params, htmx } = setting;
  const transcript = new Transcript(stash, (bytes) => decoder.decode(bytes), brake.pull);
  const outcome = await runJob({
    kind: "blocks",
    input: { blocks, page, stash, params, htmx, importsFrom: placeOf(setting) },
    runtime,
    cwd: runtime.cwd,
    env: await pageEnv(setting),
    signal: brake.signal,
    onStdout: transcript.onStdout,
    onStderr: transcript.onStderr,
    onNote: (note) => transcript.add(note),
  });
  if ("result" in outcome) {
    transcript.add(outcome.result);
  } else {
    const exitCode = "exitCode" in outcome ? outcome.exitCode : undefined;
    const { name } = blocks[transcript.finished];
    transcript.add(brake.cutShort(name, exitCode));
  }
  return transcript.result;
}
