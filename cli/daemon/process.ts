// The life of the service process: it handles one request at a time, and ends when nothing runs.
import { logLine } from "../../core/logs/places.ts";
import { clearProcesses } from "../../core/processes/state.ts";
import { within } from "../../runtime/deadline.ts";
import { explain, messageOf, UserError } from "../../runtime/errors.ts";
import { buildId } from "../../runtime/executable/assets.ts";
import { trustCertificates } from "../../runtime/executable/certificates.ts";
import { UnpackedFiles } from "../../runtime/executable/unpacked.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { endAllChildren, superviseChildren } from "../../runtime/programs/children.ts";
import { ChildPidRegistry } from "../../runtime/programs/orphans.ts";
import { onEndingSignal } from "../../runtime/programs/signals.ts";
import { linkLastingState } from "../../runtime/state/lasting.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { Components } from "./components.ts";
import { InstanceLock } from "./instance-lock.ts";
import {
  closeQuietly,
  type ControlRequest,
  linesFrom,
  type RequestMessage,
  type ResponseMessage,
  send,
} from "./protocol.ts";

const POLL_INTERVAL_MS = 500;
const REQUEST_TIMEOUT_MS = 30_000;
const CLOSE_TIMEOUT_MS = 10_000;
/** A command that asks whether we live holds the lock for an instant. */
const LOCK_ATTEMPTS = 20;
/** After a wiped temp folder, a service that finds another in its place gives way. */
const MAX_LOCK_FAILURES = 3;
const FILES_LOST = "The service's files were removed from the cache folder, and cannot be " +
  "unpacked again. Stop it, and start it again.";

export class ServiceProcess {
  private readonly components: Components;
  private readonly childPids: ChildPidRegistry;
  private readonly instanceLock = new InstanceLock((connection, token) =>
    this.handleConnection(connection, token)
  );
  private readonly files: UnpackedFiles;
  private readonly build = buildId();
  private queue: Promise<unknown> = Promise.resolve();
  private closing?: Promise<void>;
  private lastLoggedError = "";
  private lockFailures = 0;

  /** `echo` is given only in the foreground, and also gets the lines of the log. */
  constructor(private readonly runtime: Runtime, private readonly echo?: (line: string) => void) {
    this.components = new Components(runtime, (line) => this.log(line));
    this.childPids = new ChildPidRegistry(runtime, "main");
    this.files = new UnpackedFiles(runtime.callerEnv);
  }

  /** Becomes the runtime's service and handles its first request. */
  async open(request: ControlRequest): Promise<ResponseMessage> {
    trustCertificates(this.runtime.env);
    await this.acquireLock();
    if (this.runtime.layers.length === 1) clearProcesses(this.runtime);
    superviseChildren(this.childPids);
    onEndingSignal(() => this.end());
    globalThis.addEventListener("error", (event) => this.logUncaught(event, event.error));
    globalThis.addEventListener(
      "unhandledrejection",
      (event) => this.logUncaught(event, event.reason),
    );
    const reply = await this.enqueue(() => this.handleRequest(request, { isFirst: true }));
    this.pollLoop();
    return reply;
  }

  /** Call this after replying. The client takes a closed connection to mean that we have exited. */
  exitIfClosed(): void {
    if (this.closing) this.closing.then(() => Deno.exit(0));
  }

  private async acquireLock(): Promise<void> {
    for (let attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
      if (this.instanceLock.maintain([this.runtime])) return;
      await sleep(10);
    }
    throw new UserError("The service is running already.", "End it with: dashboard stop");
  }

  private log(line: string): void {
    // Writing would bring back a home that has been deleted.
    if (isFolder(this.runtime.home)) logLine(this.runtime, line);
    this.echo?.(line);
  }

  private logUncaught(event: Event, error: unknown): void {
    event.preventDefault();
    this.log(`Unexpected failure: ${Deno.inspect(error)}`);
  }

  private enqueue<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private async handleRequest(
    request: ControlRequest,
    { isFirst = false } = {},
  ): Promise<ResponseMessage> {
    try {
      const isOnlyStop = request.stop && !request.start;
      // Counting our files takes time. A new service has just done it, and dev processes need none.
      const thorough = !isFirst && !request.start?.processes;
      const hasFiles = isOnlyStop || await this.files.restore({ thorough });
      const outcome = await this.components.apply(request);
      if (!hasFiles) outcome.problems.push(FILES_LOST);
      const self = { pid: Deno.pid, foreground: this.echo !== undefined, build: this.build };
      return { receipt: { ...outcome, ...self, lostFiles: this.files.wereRemoved } };
    } catch (error) {
      return { error: explain(error) ?? `The service failed: ${Deno.inspect(error)}` };
    } finally {
      if (this.components.isIdle) await this.close();
    }
  }

  private async handleConnection(connection: Deno.Conn, token: string): Promise<void> {
    const deadline = setTimeout(() => closeQuietly(connection), REQUEST_TIMEOUT_MS);
    try {
      const message: RequestMessage = JSON.parse((await linesFrom(connection).next()).value);
      clearTimeout(deadline);
      if (message.token !== token) return closeQuietly(connection);
      const reply = await this.enqueue(async () =>
        this.closing ? null : await this.handleRequest(message.order)
      );
      if (!reply) return;
      await send(connection, reply);
    } catch {
      // The client has disconnected, or is not one of our commands.
      clearTimeout(deadline);
    }
    if (!this.closing) closeQuietly(connection);
    this.exitIfClosed();
  }

  private async pollLoop(): Promise<void> {
    while (!this.closing) {
      await sleep(POLL_INTERVAL_MS);
      await this.enqueue(() => this.poll()).catch((error) => this.logOnce(error));
    }
  }

  private async poll(): Promise<void> {
    if (this.closing) return;
    if (!isFolder(this.runtime.home)) return await this.end();
    if (!await this.files.restore()) this.logOnce(new UserError(FILES_LOST));
    linkLastingState(this.runtime);
    await this.components.reloadChangedFiles();
    const runtimes = this.components.sources().map(({ runtime }) => runtime);
    if (this.components.isIdle || !this.isStillTheService(runtimes)) return await this.end();
    this.childPids.restore();
    this.components.processes.restore();
  }

  private isStillTheService(runtimes: Runtime[]): boolean {
    const isOurs = this.instanceLock.maintain(runtimes);
    this.lockFailures = isOurs ? 0 : this.lockFailures + 1;
    return this.lockFailures < MAX_LOCK_FAILURES;
  }

  /** Logs an error once, however many polls run into it. */
  private logOnce(error: unknown): void {
    const message = explain(error) ?? messageOf(error);
    if (message !== this.lastLoggedError) this.log(this.lastLoggedError = message);
  }

  private close(): Promise<void> {
    return this.closing ??= (async () => {
      await within({ timeoutMs: CLOSE_TIMEOUT_MS }, this.components.close().catch(() => {}));
      await endAllChildren();
      this.instanceLock.release();
    })();
  }

  private async end(): Promise<void> {
    await this.close();
    Deno.exit(0);
  }
}
