// How commands find the service: a lock that shows it lives, and a channel to it.
import { holdShared, isHeld, openLockFile } from "../../core/service/locks.ts";
import { labelledStateFolder, serviceFiles } from "../../core/service/state-folder.ts";
import { stampOf, statOrNull } from "../../runtime/files.ts";
import { md5Hex } from "../../runtime/hash.ts";
import { deepestLayer } from "../../runtime/locations.ts";
import { basename, dirname, join } from "../../runtime/path.ts";
import { stateFolderPath } from "../../runtime/state.ts";
import { remove, writeJson } from "../../runtime/store.ts";
import { toBytes } from "../../runtime/text.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Address, type Contact, hangUp } from "./protocol.ts";

/** The least that systems allow for the path of a socket. */
const LONGEST_SOCKET_PATH = 103;

/** `token` is what the other side must know. */
export type Greeter = (connection: Deno.Conn, token: string) => void;

/** Locked in the layer, where a wiped temp folder does not reach. One for each state root. */
function beaconFile(runtime: Runtime): string {
  const state = md5Hex(stateFolderPath(runtime)).slice(0, 8);
  return join(deepestLayer(runtime), "logs", `.service-${state}`);
}

/** Whether a service runs for this layer, even if its state has just been wiped. */
export function seesBeacon(runtime: Runtime): boolean {
  return isHeld(beaconFile(runtime), "shared");
}

function lightBeacon(runtime: Runtime): Deno.FsFile | undefined {
  try {
    return holdShared(beaconFile(runtime));
  } catch {
    // A read-only layer does without.
  }
}

function listen(stateFolder: string): { listener: Deno.Listener; address: Address } {
  const path = join(dirname(stateFolder), `${basename(stateFolder).slice(0, 12)}.sock`);
  if (Deno.build.os !== "windows" && toBytes(path).length <= LONGEST_SOCKET_PATH) {
    remove(path);
    const address = { transport: "unix", path } as const;
    const listener = Deno.listen(address);
    Deno.chmodSync(path, 0o600);
    return { listener, address };
  }
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return { listener, address: { hostname: "127.0.0.1", port: listener.addr.port } };
}

/** The service's hold on one state folder. */
class Claim {
  private readonly files: ReturnType<typeof serviceFiles>;
  private readonly listener: Deno.Listener;
  private readonly contact: Contact;
  private readonly stamp: string | null;

  /** Null if another service has it. */
  static take(runtime: Runtime, greet: Greeter): Claim | null {
    const folder = labelledStateFolder(runtime);
    const lock = openLockFile(serviceFiles(folder).lock);
    try {
      if (lock.tryLockSync(true)) return new Claim(runtime, lock, greet);
    } catch (error) {
      lock.close();
      throw error;
    }
    lock.close();
    return null;
  }

  private constructor(runtime: Runtime, private readonly lock: Deno.FsFile, greet: Greeter) {
    const folder = stateFolderPath(runtime);
    const { listener, address } = listen(folder);
    this.files = serviceFiles(folder);
    this.listener = listener;
    this.contact = { pid: Deno.pid, address, token: crypto.randomUUID() };
    try {
      writeJson(this.files.contact, this.contact, { volatile: true });
    } catch (error) {
      listener.close();
      throw error;
    }
    this.stamp = this.currentStamp();
    this.accept(greet);
  }

  /** False once any of its files has been removed or changed. */
  isIntact(): boolean {
    const holdsLock = statOrNull(this.files.lock)?.ino === this.lock.statSync().ino;
    return holdsLock && this.stamp !== null && this.currentStamp() === this.stamp;
  }

  release(): void {
    if (this.isIntact()) remove(this.files.contact);
    hangUp(this.listener);
    this.lock.close();
  }

  private currentStamp(): string | null {
    const { address } = this.contact;
    const stamps = [this.files.contact, ..."path" in address ? [address.path] : []].map(stampOf);
    return stamps.includes("") ? null : stamps.join();
  }

  private async accept(greet: Greeter): Promise<void> {
    for await (const connection of this.listener) greet(connection, this.contact.token);
  }
}

interface Holding {
  runtime: Runtime;
  claim: Claim | null;
  beacon?: Deno.FsFile;
}

export class Presence {
  private readonly claims = new Map<string, Holding>();

  constructor(private readonly greet: Greeter) {}

  /**
   * Claims the state folders of these runtimes as well as the earlier ones, and again if they were
   * wiped. A new layer so finds the service too. Tells whether any of them is ours.
   */
  maintain(runtimes: Runtime[]): boolean {
    for (const runtime of runtimes) {
      const folder = stateFolderPath(runtime);
      if (!this.claims.has(folder)) this.claims.set(folder, { runtime, claim: null });
    }
    for (const held of this.claims.values()) {
      if (held.claim?.isIntact()) continue;
      held.claim?.release();
      held.claim = null;
      held.claim = Claim.take(held.runtime, this.greet);
      if (held.claim) held.beacon ??= lightBeacon(held.runtime);
    }
    return [...this.claims.values()].some(({ claim }) => claim);
  }

  release(): void {
    for (const { claim, beacon } of this.claims.values()) {
      beacon?.close();
      claim?.release();
    }
    this.claims.clear();
  }
}
