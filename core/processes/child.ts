// One run of a process: its group, and its output on the way to the log.
import { attempt } from "../../runtime/errors.ts";
import { appendRotating } from "../../runtime/files/rotating.ts";
import { Capture } from "../../runtime/programs/capture.ts";
import { trackChild } from "../../runtime/programs/children.ts";
import { gatedInteractiveShell } from "../../runtime/programs/gate.ts";
import { endNewGroup, findSetsid } from "../../runtime/programs/groups.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import { withoutTerminalCodes } from "../../runtime/text/printable.ts";
import { sleep } from "../../runtime/time.ts";
import type { Env } from "../../runtime/types.ts";

export interface ChildOptions {
  command: string;
  cwd: string;
  env: Env;
  logFile: string;
  /** A text to look for in the output. */
  awaitedText?: string;
}

/** How long a process gets to shut down after TERM. */
const STOP_TIMEOUT_MS = 5000;
/** A log has two parts of this size. */
const MAX_LOG_BYTES = 1 << 20;
const TAIL_BYTES = 4096;
const TAIL_LINES = 15;

/** After a small read we pause, so that a process that prints line by line is read in batches. */
const SMALL_READ_BYTES = 2048;
const BATCH_MS = 2;

export class Child {
  readonly pid: number;
  readonly startedAt = performance.now();
  /** Gives the exit code once nothing is left of its process group. */
  readonly ended: Promise<number>;
  hasPrintedText = false;
  private readonly process: Deno.ChildProcess;
  private tail = "";
  private stopping?: Promise<void>;

  constructor(private readonly options: ChildOptions) {
    const { command, cwd, env } = options;
    const { argv, input } = gatedInteractiveShell(command, { os: Deno.build.os, env });
    const setsid = findSetsid();
    const program = { argv: setsid ? [setsid, ...argv] : argv, cwd, env };
    const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
    const child = this.process = spawnProgram(program, { ...pipes, detached: !setsid });
    child.ref();
    this.pid = child.pid;
    this.ended = this.monitor(child, input ?? "");
  }

  lastLines(): string {
    return this.tail.trimEnd().split("\n").slice(-TAIL_LINES).join("\n");
  }

  /** Sends TERM to the whole group, and KILL to what is left after a while. */
  stop(): Promise<void> {
    return this.stopping ??= endNewGroup(this.process, STOP_TIMEOUT_MS);
  }

  private async monitor(child: Deno.ChildProcess, input: string): Promise<number> {
    const untrack = trackChild(-this.pid);
    // Its input stays open, because many watchers take the end of it as the sign to exit.
    const stdin = child.stdin.getWriter();
    stdin.write(toBytes(input)).catch(() => {});
    const pipes = [child.stdout, child.stderr].map((pipe) =>
      new Capture(pipe, 0, (chunk) => this.record(chunk))
    );
    const { code } = await child.status;
    await this.stop();
    for (const pipe of pipes) pipe.programExited();
    await Promise.allSettled([stdin.abort(), ...pipes.map(({ done }) => done)]);
    untrack();
    return code;
  }

  private record(chunk: Uint8Array): Promise<void> | void {
    // A full disk must not stop the process.
    attempt(() => appendRotating(this.options.logFile, chunk, MAX_LOG_BYTES));
    const { awaitedText } = this.options;
    const isLooking = awaitedText !== undefined && !this.hasPrintedText;
    const added = new TextDecoder().decode(isLooking ? chunk : chunk.subarray(-TAIL_BYTES));
    const text = this.tail + withoutTerminalCodes(added);
    if (isLooking) this.hasPrintedText = text.includes(awaitedText);
    this.tail = text.slice(-TAIL_BYTES);
    if (chunk.length < SMALL_READ_BYTES) return sleep(BATCH_MS);
  }
}
