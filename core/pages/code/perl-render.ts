// The one perl process of a render, which runs its blocks and then its templates' Perl.
import { messageOf, UserError } from "../../../runtime/errors.ts";
import type { JsonObject } from "../../../runtime/json.ts";
import { decodePerlText } from "../../script-host/perl-text.ts";
import { perlRunner } from "../../script-host/perl.ts";
import { Conversation } from "../../script-host/rpc-process.ts";
import type { Block } from "../../script-host/typescript/block.ts";
import { bindAjax, type BindingRequest } from "./bind-ajax.ts";
import { type Brake, type CodeSetting, pageEnv } from "./context.ts";
import { type BlockOutcome, type BlocksResult, Transcript } from "./transcript.ts";

export class PerlRender {
  private isIntroduced = false;

  private constructor(
    private readonly perl: Conversation,
    private readonly setting: CodeSetting,
    private readonly brake: Brake,
  ) {
    brake.signal.addEventListener("abort", () => perl.kill());
    if (brake.signal.aborted) perl.kill();
  }

  static async start(setting: CodeSetting, brake: Brake): Promise<PerlRender> {
    const runner = perlRunner("page", await pageEnv(setting), "This page's code");
    const perl = new Conversation({ ...runner, cwd: setting.runtime.cwd });
    return new PerlRender(perl, setting, brake);
  }

  async runBlocks(blocks: Block[], stash: JsonObject): Promise<BlocksResult> {
    const transcript = new Transcript(stash, decodePerlText, this.brake.pull);
    for (const block of blocks) {
      // Perl keeps its own stash from then on, with whatever JSON could not carry.
      const outcome = await this.run(block, transcript.finished === 0 ? { stash } : {}, transcript);
      if (outcome.failure !== undefined) break;
    }
    return transcript.result;
  }

  async runInTemplate(source: string, variables: JsonObject) {
    const transcript = new Transcript(variables, decodePerlText, this.brake.pull);
    const { failure } = await this.run({ name: "PERL", source }, { variables }, transcript);
    if (failure) throw new UserError(failure.trimEnd());
    const { output, bindings, stash, errors } = transcript.result;
    return { output: output + bindings, variables: stash, errors };
  }

  close(): Promise<void> {
    return this.perl.conclude();
  }

  private async run(block: Block, given: object, transcript: Transcript): Promise<BlockOutcome> {
    const { params, htmx } = this.setting;
    const request = { ...block, ...given, ...this.isIntroduced ? {} : { params, htmx } };
    this.isIntroduced = true;
    let bindings = "";
    const answer = await this.perl.ask<BlockOutcome, BindingRequest>(request, {
      onStdout: transcript.onStdout,
      onStderr: transcript.onStderr,
      onNote: (wanted) => bindings += this.bind(wanted),
    });
    const outcome = "reply" in answer
      ? answer.reply
      : this.brake.cutShort(block.name, answer.exitCode);
    transcript.add({ ...outcome, bindings });
    return outcome;
  }

  /** Answers a call of `Ajax`, which waits to hear whether it must die. */
  private bind(wanted: BindingRequest): string {
    try {
      const { runtime, page } = this.setting;
      const { script } = bindAjax(runtime, { ...page, lang: "perl" }, wanted);
      this.perl.tell({});
      return script;
    } catch (error) {
      this.perl.tell({ error: messageOf(error) });
      return "";
    }
  }
}
