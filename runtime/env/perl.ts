import { UserError } from "../errors.ts";
import { assetPath } from "../executable/assets.ts";
import { linesOf, sendMessage } from "../files/streams.ts";
import { perlProgram } from "../programs/perl.ts";
import { spawnProgram } from "../programs/spawn.ts";
import type { Env } from "../types.ts";

interface Reply {
  error?: string;
  value?: string;
  changes?: Record<string, string | null>;
}

/** One `perl` for all env files, so that a sub from a `.env.pl` is there for a later `.env`. */
export class PerlSession {
  private readonly child: Deno.ChildProcess;
  private readonly requests: WritableStreamDefaultWriter<Uint8Array>;
  private readonly replies: AsyncGenerator<string>;

  constructor(cwd: string, env: Env, neededBy: string) {
    const script = assetPath("runtime/env/session.pl");
    const program = perlProgram([script], env, neededBy, "write its values in a plain .env");
    this.child = spawnProgram({ ...program, cwd }, { stdin: "piped", stdout: "piped" });
    this.requests = this.child.stdin.getWriter();
    this.replies = linesOf(this.child.stdout);
  }

  /** Runs a `.env.pl` and gives what it changed in `%ENV`; null for a deleted variable. */
  async runFile(file: string, env: Env): Promise<Record<string, string | null>> {
    const { error, changes } = await this.ask({ file, env });
    if (changes) return changes;
    throw new UserError(`Cannot run ${file}: ${error}`, "Fix the file and try again.");
  }

  async call(sub: string, env: Env): Promise<string> {
    const { error, value } = await this.ask({ sub, env });
    if (value === undefined) throw new UserError(`${sub}() failed: ${error}`);
    return value;
  }

  async close(): Promise<void> {
    await this.requests.close().catch(() => {});
    await this.replies.return(undefined);
    await this.child.status;
  }

  private async ask(request: object): Promise<Reply> {
    // If perl has gone, the missing reply says so.
    await sendMessage(this.requests, request);
    const reply = await this.replies.next();
    return reply.done ? { error: "perl ended before it was done" } : JSON.parse(reply.value);
  }
}
