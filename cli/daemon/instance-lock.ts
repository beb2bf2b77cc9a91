// How commands find the service: a lock that shows it lives, and a channel to it.
import { isLockCurrent, tryLock } from "../../runtime/files/locks.ts";
import { listFolder, stampOf } from "../../runtime/files/read.ts";
import { remove, writeJson } from "../../runtime/files/store.ts";
import { basename, dirname, join } from "../../runtime/path.ts";
import { labelledStateFolder, serviceFiles, stateFolderPath } from "../../runtime/state/folders.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Address, closeQuietly, type Endpoint } from "./protocol.ts";

/** The least that systems allow for the path of a socket. */
const MAX_SOCKET_PATH_BYTES = 103;

/** `token` is what the other side must know. */
export type ConnectionHandler = (connection: Deno.Conn, token: string) => void;

/** A new name each time: a listener that was closed removes its socket only some time later. */
function freshSocketPath(stateFolder: string): string {
  const [root, prefix] = [dirname(stateFolder), `${basename(stateFolder).slice(0, 8)}-`];
  for (const name of listFolder(root)) if (name.startsWith(prefix)) remove(join(root, name));
  return join(root, prefix + crypto.randomUUID().slice(0, 6));
}

function listen(stateFolder: string): { listener: Deno.Listener; address: Address } {
  const path = freshSocketPath(stateFolder);
  if (Deno.build.os !== "windows" && toBytes(path).length <= MAX_SOCKET_PATH_BYTES) {
    const address = { transport: "unix", path } as const;
    const listener = Deno.listen(address);
    Deno.chmodSync(path, 0o600);
    return { listener, address };
  }
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return { listener, address: { hostname: "127.0.0.1", port: listener.addr.port } };
}

/** A listening socket, and the file that tells commands where it is. */
class Channel {
  private readonly listener: Deno.Listener;
  private readonly files: string[];
  private readonly stamp: string | null;

  constructor(stateFolder: string, readonly build: string, onConnection: ConnectionHandler) {
    const { listener, address } = listen(stateFolder);
    const contact: Endpoint = { pid: Deno.pid, build, address, token: crypto.randomUUID() };
    const endpointFile = serviceFiles(stateFolder).contact;
    try {
      writeJson(endpointFile, contact, { volatile: true });
    } catch (error) {
      listener.close();
      throw error;
    }
    this.listener = listener;
    this.files = "path" in address ? [endpointFile, address.path] : [endpointFile];
    this.stamp = this.currentStamp();
    this.accept((connection) => onConnection(connection, contact.token));
  }

  /** False once any of its files has been removed or changed. */
  isIntact(): boolean {
    return this.stamp !== null && this.currentStamp() === this.stamp;
  }

  close(): void {
    if (this.isIntact()) this.files.forEach(remove);
    closeQuietly(this.listener);
  }

  private currentStamp(): string | null {
    const stamps = this.files.map(stampOf);
    return stamps.includes("") ? null : stamps.join();
  }

  private async accept(onConnection: (connection: Deno.Conn) => void): Promise<void> {
    for await (const connection of this.listener) onConnection(connection);
  }
}

/** The service's lock on one state folder, and its socket there. */
class FolderLock {
  private readonly folder: string;
  private lock: Deno.FsFile | null = null;
  private channel?: Channel;

  constructor(private readonly runtime: Runtime, private readonly onConnection: ConnectionHandler) {
    this.folder = stateFolderPath(runtime);
  }

  /** Makes whatever is missing. False if another service has the folder. */
  maintain(build: string): boolean {
    const isLocked = this.holdsLock();
    if (isLocked && this.channel?.build === build && this.channel.isIntact()) return true;
    this.channel?.close();
    this.channel = undefined;
    if (!isLocked && !this.takeLock()) return false;
    this.channel = new Channel(this.folder, build, this.onConnection);
    return true;
  }

  release(): void {
    this.channel?.close();
    this.lock?.close();
  }

  holdsLock(): boolean {
    return this.lock !== null && isLockCurrent(this.lock, serviceFiles(this.folder).lock);
  }

  private takeLock(): boolean {
    const lock = tryLock(serviceFiles(labelledStateFolder(this.runtime)).lock);
    this.lock?.close();
    this.lock = lock;
    return lock !== null;
  }
}

export class InstanceLock {
  private readonly folderLocks = new Map<string, FolderLock>();

  constructor(private readonly onConnection: ConnectionHandler) {}

  /**
   * Locks the state folders of these runtimes as well as the earlier ones, so that commands under
   * a new layer find the service too. Tells whether any of them is ours.
   */
  maintain(runtimes: Runtime[], build: string): boolean {
    for (const runtime of runtimes) {
      const folder = stateFolderPath(runtime);
      if (!this.folderLocks.has(folder)) {
        this.folderLocks.set(folder, new FolderLock(runtime, this.onConnection));
      }
    }
    return Array.from(this.folderLocks.values(), (lock) => lock.maintain(build)).includes(true);
  }

  holds(stateFolder: string): boolean {
    return this.folderLocks.get(stateFolder)?.holdsLock() ?? false;
  }

  release(): void {
    for (const lock of this.folderLocks.values()) lock.release();
    this.folderLocks.clear();
  }
}
