// The life of the service process: it makes one change at a time, and ends when nothing runs.
import { logLine } from "../../core/logs/places.ts";
import { writeRunning } from "../../core/service/running.ts";
import {
  type Output,
  READING_VERBS,
  type ServiceLink,
  type Verb,
  type Verbs,
} from "../../core/service/verbs.ts";
import { within } from "../../runtime/deadline.ts";
import { attempt, errorText, explain, UserError } from "../../runtime/errors.ts";
import { buildId } from "../../runtime/executable/assets.ts";
import { trustCertificates } from "../../runtime/executable/certificates.ts";
import type { RoleReply } from "../../runtime/executable/detached.ts";
import { UnpackedFiles } from "../../runtime/executable/unpacked.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { deepestLayer } from "../../runtime/layers/locations.ts";
import { dirname } from "../../runtime/path.ts";
import { endAllChildren, superviseChildren } from "../../runtime/programs/children.ts";
import { ChildPidRegistry } from "../../runtime/programs/orphans.ts";
import { onEndingSignal } from "../../runtime/programs/signals.ts";
import type { Change } from "../../runtime/state/changes.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { socketLink } from "./client.ts";
import { Components } from "./components.ts";
import { InstanceLock } from "./instance-lock.ts";
import { closeQuietly, linesFrom, type Message, type Request, send } from "./protocol.ts";

const POLL_INTERVAL_MS = 500;
const REQUEST_TIMEOUT_MS = 30_000;
const CLOSE_TIMEOUT_MS = 10_000;
/** A command that asks whether we live holds the lock for an instant. */
const LOCK_ATTEMPTS = 20;
/** If its state is deleted, a service that finds another in its place gives way. */
const MAX_LOCK_FAILURES = 3;
const FILES_LOST = "The service's files were removed from the cache folder, and cannot be " +
  "unpacked again. Run: dashboard restart";

export class ServiceProcess {
  private readonly components: Components;
  private readonly childPids: ChildPidRegistry;
  private readonly instanceLock = new InstanceLock((connection, token) =>
    this.handleConnection(connection, token)
  );
  private readonly files: UnpackedFiles;
  private readonly build = buildId();
  private hasFiles = true;
  private publishedRunning = "";
  private queue: Promise<unknown> = Promise.resolve();
  private closing?: Promise<void>;
  private lastLoggedError = "";
  private lockFailures = 0;

  /** `echo` is given only in the foreground, and also gets the lines of the log. */
  constructor(private readonly runtime: Runtime, private readonly echo?: (line: string) => void) {
    this.components = new Components({
      runtime,
      foreground: echo !== undefined,
      link: this.link(),
      log: (line) => this.log(line),
      problem: () => this.hasFiles ? null : FILES_LOST,
    });
    this.childPids = new ChildPidRegistry(runtime, "main");
    this.files = new UnpackedFiles(runtime.callerEnv);
  }

  /** Becomes the runtime's service and handles its first request. */
  async open<V extends Verb>(request: Request<V>): Promise<RoleReply<Output<V>>> {
    trustCertificates(this.runtime.env);
    await this.acquireLock();
    superviseChildren(this.childPids);
    onEndingSignal(() => this.end());
    globalThis.addEventListener("error", (event) => this.logUncaught(event, event.error));
    globalThis.addEventListener(
      "unhandledrejection",
      (event) => this.logUncaught(event, event.reason),
    );
    const reply = await this.reply(request);
    this.pollLoop();
    return reply!;
  }

  /** Call this after replying. The client takes a closed connection to mean that we have exited. */
  exitIfClosed(): void {
    if (this.closing) this.closing.then(() => Deno.exit(0));
  }

  private async acquireLock(): Promise<void> {
    for (let attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
      if (this.instanceLock.maintain([this.runtime], this.build)) return;
      await sleep(10);
    }
    throw new UserError("The service is running already.", "End it with: dashboard stop");
  }

  private log(line: string): void {
    if (!this.isAbandoned()) logLine(this.runtime, line);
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

  /** Its home or its project has been deleted. Whatever it wrote there would bring that back. */
  private isAbandoned(): boolean {
    return ![this.runtime.home, dirname(deepestLayer(this.runtime))].every(isFolder);
  }

  /** What the web app calls. It needs the socket only for another layer's service. */
  private link(): ServiceLink {
    const isOwn = (runtime: Runtime) => this.instanceLock.holds(stateFolderPath(runtime));
    return {
      call: (runtime, verb, input) =>
        isOwn(runtime) ? this.answer({ verb, input }) : socketLink.call(runtime, verb, input),
      callOrStart: async (runtime, verb, input) =>
        (isOwn(runtime) ? await this.answer({ verb, input }) : null) ??
          await socketLink.callOrStart(runtime, verb, input),
      subscribe: (runtime, listener) => {
        if (!isOwn(runtime)) return socketLink.subscribe(runtime, listener);
        const stop = this.components.feed.listen(() => runtime, listener);
        return Promise.resolve({ ended: new Promise(() => {}), [Symbol.dispose]: stop });
      },
    };
  }

  /** Null once the service is on its way out. */
  private answer<V extends Verb>(
    { verb, input }: Request<V>,
  ): Promise<Output<V> | null> {
    const verbs: Verbs = this.components;
    const run = () => verbs[verb](input);
    if (READING_VERBS.includes(verb)) return this.closing ? Promise.resolve(null) : run();
    return this.enqueue(async () => {
      if (this.closing) return null;
      try {
        if (verb !== "stop") this.hasFiles = await this.files.restore();
        return await run();
      } finally {
        if (this.components.isIdle) await this.close();
        else this.publishRunning();
      }
    });
  }

  private async reply<V extends Verb>(request: Request<V>) {
    try {
      const result = await this.answer(request);
      return result === null && this.closing ? null : { result: result as Output<V> };
    } catch (error) {
      return { error: explain(error) ?? `The service failed: ${Deno.inspect(error)}` };
    }
  }

  private publishRunning(): void {
    const { running } = this.components;
    if (JSON.stringify(running) === this.publishedRunning) return;
    attempt(() => {
      writeRunning(stateFolderPath(this.runtime), running);
      this.publishedRunning = JSON.stringify(running);
    });
  }

  /** Sends each change until the client hangs up. */
  private async stream(connection: Deno.Conn, rest: AsyncGenerator<string>): Promise<void> {
    let sending = send(connection, {}).catch(() => {});
    const stop = this.components.feed.listen(() => this.runtime, (change: Change) => {
      sending = sending.then(() => send(connection, change)).catch(() => {});
    });
    await rest.next().finally(stop);
    closeQuietly(connection);
  }

  private async handleConnection(connection: Deno.Conn, token: string): Promise<void> {
    const deadline = setTimeout(() => closeQuietly(connection), REQUEST_TIMEOUT_MS);
    try {
      const lines = linesFrom(connection);
      const message: Message = JSON.parse((await lines.next()).value);
      clearTimeout(deadline);
      if (message.token !== token) return closeQuietly(connection);
      if (message.verb === "subscribe") return await this.stream(connection, lines);
      if (message.verb === "start") {
        await this.enqueue(() => this.files.restore({ thorough: true }));
        if (this.isDamaged() && !this.closing) {
          // The client tries again, and then finds another build.
          this.isStillTheService([this.runtime]);
          return closeQuietly(connection);
        }
      }
      const reply = await this.reply(message);
      // With no reply the client waits for us to exit, and then asks whoever comes next.
      if (!reply) return;
      await send(connection, reply);
      if (READING_VERBS.includes(message.verb)) return closeQuietly(connection);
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
    if (this.isAbandoned()) return await this.end();
    this.hasFiles = await this.files.restore();
    if (!this.hasFiles) this.logOnce(new UserError(FILES_LOST));
    await this.components.reloadChangedFiles();
    const runtimes = this.components.sources().map(({ runtime }) => runtime);
    if (this.components.isIdle || !this.isStillTheService(runtimes)) return await this.end();
    this.publishRunning();
    this.childPids.restore();
  }

  /**
   * Code that failed to load while its files were away stays failed, so commands take it for
   * another build, and replace it. One in the foreground has somebody waiting on it.
   */
  private isDamaged(): boolean {
    return this.files.wereRemoved && this.echo === undefined;
  }

  private isStillTheService(runtimes: Runtime[]): boolean {
    const isOurs = this.instanceLock.maintain(runtimes, this.isDamaged() ? "" : this.build);
    this.lockFailures = isOurs ? 0 : this.lockFailures + 1;
    return this.lockFailures < MAX_LOCK_FAILURES;
  }

  /** Logs an error once, however many polls run into it. */
  private logOnce(error: unknown): void {
    const message = errorText(error);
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
