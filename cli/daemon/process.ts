// The life of the service process: it takes orders one at a time, and ends when nothing runs.
import { explain, messageOf, UserError } from "../../runtime/errors.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { endAllChildren, superviseChildren } from "../../runtime/programs/children.ts";
import { Ledger } from "../../runtime/programs/orphans.ts";
import { onEndingSignal } from "../../runtime/programs/signals.ts";
import { logLine } from "../../runtime/state/log.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { Parts } from "./components.ts";
import { Presence } from "./instance-lock.ts";
import { hangUp, linesFrom, type Order, type Reply, type Request, send } from "./protocol.ts";

const PATROL_EVERY_MS = 500;
const REQUEST_DEADLINE_MS = 30_000;
const CLOSING_DEADLINE_MS = 10_000;
/** A command that asks whether we live holds the lock for an instant. */
const CLAIM_ATTEMPTS = 20;
/** After a wiped temp folder, a service that finds another in its place gives way. */
const MOST_MISSED_CLAIMS = 3;

export class ServiceProcess {
  private readonly parts: Parts;
  private readonly ledger: Ledger;
  private readonly presence = new Presence((connection, token) => this.answer(connection, token));
  private queue: Promise<unknown> = Promise.resolve();
  private closing?: Promise<void>;
  private lastComplaint = "";
  private missedClaims = 0;

  /** `echo` is given only in the foreground, and also gets the lines of the log. */
  constructor(private readonly runtime: Runtime, private readonly echo?: (line: string) => void) {
    this.parts = new Parts(runtime, (line) => this.log(line));
    this.ledger = new Ledger(runtime, "main");
  }

  /** Becomes the runtime's service and carries out its first order. */
  async open(order: Order): Promise<Reply> {
    await this.claim();
    superviseChildren(this.ledger);
    onEndingSignal(() => this.end());
    globalThis.addEventListener("error", (event) => this.survive(event, event.error));
    globalThis.addEventListener("unhandledrejection", (event) => this.survive(event, event.reason));
    const reply = await this.inTurn(() => this.obey(order));
    this.patrol();
    return reply;
  }

  /** Call it once a reply is out: the asker takes the end of the channel for the end of us. */
  exitIfClosed(): void {
    if (this.closing) this.closing.then(() => Deno.exit(0));
  }

  private async claim(): Promise<void> {
    for (let attempt = 0; attempt < CLAIM_ATTEMPTS; attempt++) {
      if (this.presence.maintain([this.runtime])) return;
      await sleep(10);
    }
    throw new UserError("The service is running already.", "End it with: dashboard stop");
  }

  private log(line: string): void {
    // Writing would bring back a home that has been deleted.
    if (isFolder(this.runtime.home)) logLine(this.runtime, "dashboard", line);
    this.echo?.(line);
  }

  private survive(event: Event, error: unknown): void {
    event.preventDefault();
    this.log(`Unexpected failure: ${Deno.inspect(error)}`);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }

  private async obey(order: Order): Promise<Reply> {
    try {
      const outcome = await this.parts.carryOut(order);
      return { receipt: { ...outcome, pid: Deno.pid, foreground: this.echo !== undefined } };
    } catch (error) {
      return { error: explain(error) ?? `The service failed: ${Deno.inspect(error)}` };
    } finally {
      if (this.parts.isIdle) await this.close();
    }
  }

  private async answer(connection: Deno.Conn, token: string): Promise<void> {
    const deadline = setTimeout(() => hangUp(connection), REQUEST_DEADLINE_MS);
    try {
      const request: Request = JSON.parse((await linesFrom(connection).next()).value);
      clearTimeout(deadline);
      if (request.token !== token) return hangUp(connection);
      const reply = await this.inTurn(async () =>
        this.closing ? null : await this.obey(request.order)
      );
      if (!reply) return;
      await send(connection, reply);
    } catch {
      // The asker has gone, or is no command of ours.
      clearTimeout(deadline);
    }
    if (!this.closing) hangUp(connection);
    this.exitIfClosed();
  }

  private async patrol(): Promise<void> {
    while (!this.closing) {
      await sleep(PATROL_EVERY_MS);
      await this.inTurn(() => this.lookAround()).catch((error) => this.complain(error));
    }
  }

  private async lookAround(): Promise<void> {
    if (this.closing) return;
    if (!isFolder(this.runtime.home)) return await this.end();
    await this.parts.followFiles();
    const runtimes = this.parts.sources().map(({ runtime }) => runtime);
    if (this.parts.isIdle || !this.isStillTheService(runtimes)) return await this.end();
    this.ledger.restore();
  }

  private isStillTheService(runtimes: Runtime[]): boolean {
    const isOurs = this.presence.maintain(runtimes);
    this.missedClaims = isOurs ? 0 : this.missedClaims + 1;
    return this.missedClaims < MOST_MISSED_CLAIMS;
  }

  /** Once, not twice a second, for as long as the cause lasts. */
  private complain(error: unknown): void {
    const complaint = explain(error) ?? messageOf(error);
    if (complaint !== this.lastComplaint) this.log(this.lastComplaint = complaint);
  }

  private close(): Promise<void> {
    return this.closing ??= (async () => {
      await Promise.race([this.parts.close().catch(() => {}), sleep(CLOSING_DEADLINE_MS)]);
      await endAllChildren();
      this.presence.release();
    })();
  }

  private async end(): Promise<void> {
    await this.close();
    Deno.exit(0);
  }
}
