// Keeps the file of stored.ts current, for the home service.
import { attempt } from "../../runtime/errors.ts";
import { readOwnTextOrNull } from "../../runtime/files/read.ts";
import { remove, writeFile } from "../../runtime/files/store.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { writableStateFolder } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { describeSockets, type Port } from "./list.ts";
import { listeningSockets } from "./sockets.ts";
import { portsFile } from "./stored.ts";

const RECORD_EVERY_MS = 15_000;

function portsByCheckout(ports: Port[]): Record<string, number[]> {
  const byCheckout: Record<string, number[]> = {};
  for (const { port, folder, pid } of ports) {
    const checkout = folder && pid !== Deno.pid && findCheckout(folder);
    if (checkout) byCheckout[checkout] = [...new Set([...byCheckout[checkout] ?? [], port])];
  }
  return byCheckout;
}

export class PortRecorder {
  private dueAt = 0;
  private seenSockets = "";
  private content = "";
  private recording: Promise<void> = Promise.resolve();
  private file?: string;

  /** Returns at once, and is cheap to call often. */
  recordIfDue(runtime: Runtime): void {
    if (performance.now() < this.dueAt) return;
    this.dueAt = performance.now() + RECORD_EVERY_MS;
    // With no tool to list the ports, the prompt shows none. `dashboard ports` says why.
    this.recording = this.record(runtime).catch(() => {});
  }

  async record(runtime: Runtime): Promise<void> {
    const sockets = await listeningSockets(runtime.callerEnv);
    if (JSON.stringify(sockets) !== this.seenSockets) {
      const ports = await describeSockets(sockets, runtime.callerEnv);
      this.content = JSON.stringify(portsByCheckout(ports));
      this.seenSockets = JSON.stringify(sockets);
    }
    this.file = portsFile(runtime);
    if ((readOwnTextOrNull(this.file) ?? "{}") === this.content) return;
    writableStateFolder(runtime);
    writeFile(this.file, this.content, { volatile: true });
  }

  /** Removes the file, which nobody would keep true. */
  async close(): Promise<void> {
    await this.recording;
    attempt(() => this.file && remove(this.file));
  }
}
