import type { JsonObject } from "../../../runtime/json.ts";
import type { Block } from "../../script-host/typescript/block.ts";
import { type CodeContext, RenderDeadline } from "./context.ts";
import { PerlRender } from "./perl-render.ts";
import type { BlocksResult } from "./transcript.ts";
import { runTypeScriptBlocks } from "./typescript-blocks.ts";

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
