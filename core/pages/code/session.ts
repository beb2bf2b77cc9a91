import type { JsonObject } from "../../../runtime/json.ts";
import { runJob } from "../../script-host/run-job.ts";
import type { Block } from "../../script-host/typescript/block.ts";
import type runBlocks from "./blocks.job.ts";
import { type CodeContext, pageEnv, pagePath, RenderDeadline } from "./context.ts";
import { PerlRender } from "./perl-render.ts";
import { type BlocksResult, Transcript } from "./transcript.ts";

const decoder = new TextDecoder();

async function runTypeScriptBlocks(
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

interface PerlResult {
  output: string;
  variables: JsonObject;
  /** What it warned of. */
  errors: string[];
}

/** The code of one render. Its methods throw a `UserError` when the language cannot be started. */
export interface CodeSession {
  /** A block's failure is among the result's `errors`. */
  runBlocks(blocks: Block[], stash: JsonObject): Promise<BlocksResult>;
  /** For a template's PERL and `eval`. Also throws when the code dies. */
  runPerl(code: string, variables: JsonObject): Promise<PerlResult>;
  close(): Promise<void>;
}

/** Starts nothing, not even the clock, until it is used. */
export function openCodeSession(context: CodeContext): CodeSession {
  let deadline: RenderDeadline | undefined;
  let perl: Promise<PerlRender> | undefined;
  const getDeadline = () => deadline ??= new RenderDeadline(context);
  const getPerl = () => perl ??= PerlRender.start(context, getDeadline());
  return {
    async runBlocks(blocks, stash) {
      if (blocks.length === 0) return { stash, output: "", bindings: "", errors: [] };
      if (context.page.lang === "perl") return (await getPerl()).runBlocks(blocks, stash);
      return runTypeScriptBlocks(context, getDeadline(), blocks, stash);
    },
    async runPerl(code, variables) {
      return (await getPerl()).runInTemplate(code, variables);
    },
    async close() {
      // The deadline still applies, since END blocks are users' code too.
      await perl?.then((render) => render.close(), () => {});
      deadline?.[Symbol.dispose]();
    },
  };
}
