// A process that runs users' code on request: a script host, or the perl of one render.
import { sendMessage } from "../../runtime/files/streams.ts";
import { Capture, type OutputListener } from "../../runtime/programs/capture.ts";
import { endProcess, trackChild } from "../../runtime/programs/children.ts";
import {
  groupWiring,
  type Program,
  sendSignal,
  spawnProgram,
} from "../../runtime/programs/spawn.ts";
import { FrameSplitter, newMarker } from "./frames.ts";
import { guardGroup } from "./guard.ts";

export interface Listeners<Note = never> {
  onStdout?: OutputListener;
  onStderr?: OutputListener;
  /** Takes what the process tells before it replies. */
  onNote?(note: Note): void;
}

/** The reply, or the status of a process that ended without one. */
export type RpcResult<Reply> = { reply: Reply } | { exitCode: number };

/** The process ends each answer with a reply on stdout and an empty message on stderr. */
type Message = { note: unknown } | { reply: unknown };

interface Exchange {
  listeners: Listeners<unknown>;
  finish(answer: RpcResult<unknown>): void;
  reply?: { reply: unknown };
  isStderrDone?: boolean;
}

export class RpcProcess {
  /** Gives the exit status once the process is gone. */
  readonly ended: Promise<number>;
  private readonly marker = newMarker();
  private readonly child: Deno.ChildProcess;
  private readonly requests: WritableStreamDefaultWriter<Uint8Array>;
  private exchange?: Exchange;
  private exitCode?: number;
  private killing?: Promise<void>;
  private isTerminated = false;

  /** The program gets the marker of its messages as its last argument. */
  constructor(program: Program) {
    this.child = spawnProgram({ ...program, argv: [...program.argv, this.marker] }, {
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
      ...groupWiring(),
    });
    this.child.ref();
    this.requests = this.child.stdin.getWriter();
    this.ended = this.monitor();
  }

  call<Reply, Note>(request: object, listeners: Listeners<Note>): Promise<RpcResult<Reply>> {
    this.send(request);
    return this.nextResult(listeners);
  }

  protected nextResult<Reply, Note>(listeners: Listeners<Note>): Promise<RpcResult<Reply>> {
    if (this.exitCode !== undefined) return Promise.resolve({ exitCode: this.exitCode });
    return new Promise<RpcResult<unknown>>((finish) => {
      this.exchange = { listeners, finish };
    }) as Promise<RpcResult<Reply>>;
  }

  send(message: object): void {
    sendMessage(this.requests, message);
  }

  /** Ends the process and all that it started. */
  async kill(): Promise<void> {
    if (this.exitCode === undefined) this.killing ??= endProcess(-this.child.pid);
    await Promise.all([this.killing, this.ended]);
  }

  /** Ends a process that has answered, but spares what its code left running on purpose. */
  async terminate(): Promise<void> {
    this.isTerminated = true;
    if (this.exitCode === undefined) sendSignal(this.child.pid, "SIGKILL");
    await this.ended;
  }

  /** Says that nothing more will be asked, and lets the process end in its own way. */
  async close(): Promise<void> {
    await this.requests.close().catch(() => {});
    await this.ended;
  }

  private async monitor(): Promise<number> {
    const untrack = trackChild(-this.child.pid);
    const unguard = guardGroup(this.child.pid);
    const pipes = [
      this.listen(this.child.stdout, "onStdout", (message) => this.onMessage(message)),
      this.listen(this.child.stderr, "onStderr", () => this.progress({ isStderrDone: true })),
    ];
    const { code, signal } = await this.child.status;
    // Killed from outside, as for want of memory, it could not end what its code had started.
    if (signal && !this.isTerminated) this.killing ??= endProcess(-this.child.pid);
    await Promise.all(pipes.map((drain) => drain()));
    await Promise.all([this.requests.abort().catch(() => {}), this.killing, unguard()]);
    untrack();
    this.exitCode = code;
    this.exchange?.finish(this.exchange.reply ?? { exitCode: code });
    return code;
  }

  /** Returns the function that reads what is left once the process has exited. */
  private listen(
    pipe: ReadableStream<Uint8Array>,
    listener: "onStdout" | "onStderr",
    onMessage: (message: Message) => void,
  ): () => Promise<void> {
    const onOutput: OutputListener = (chunk) => this.exchange?.listeners[listener]?.(chunk);
    const splitter = new FrameSplitter(this.marker, onOutput, onMessage);
    const capture = new Capture(pipe, 0, (chunk) => splitter.push(chunk));
    // After a garbled message or a failed listener, nothing more can be made of this process.
    const done = capture.done.then(() => splitter.end()).catch(() => void this.kill());
    return () => {
      capture.programExited();
      return done;
    };
  }

  private onMessage(message: Message): void {
    if ("note" in message) this.exchange?.listeners.onNote?.(message.note);
    else this.progress({ reply: message });
  }

  private progress(news: Partial<Exchange>): void {
    if (!this.exchange) return;
    const { reply, isStderrDone, finish } = Object.assign(this.exchange, news);
    if (!reply || !isStderrDone) return;
    this.exchange = undefined;
    finish(reply);
  }
}
