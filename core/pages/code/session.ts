import type { JsonObject } from "../../../runtime/json.ts";
import type { Block } from "../../script-host/typescript/block.ts";
import { Brake, type CodeSetting } from "./context.ts";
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
export function openCodeSession(setting: CodeSetting): CodeSession {
  let brake: Brake | undefined;
  let perl: Promise<PerlRender> | undefined;
  const theBrake = () => brake ??= new Brake(setting);
  const thePerl = () => perl ??= PerlRender.start(setting, theBrake());
  return {
    async runBlocks(blocks, stash) {
      if (blocks.length === 0) return { stash, output: "", bindings: "", errors: [] };
      if (setting.page.lang === "perl") return (await thePerl()).runBlocks(blocks, stash);
      return runTypeScriptBlocks(setting, theBrake(), blocks, stash);
    },
    async runPerl(code, variables) {
      return (await thePerl()).runInTemplate(code, variables);
    },
    async close() {
      // The brake stays on meanwhile, since END blocks are users' code too.
      await perl?.then((render) => render.close(), () => {});
      brake?.release();
    },
  };
}
