// Which account of this machine is at the other end of a loopback connection.
import { findProgram } from "../../runtime/programs/find.ts";
import { runProgram, type RunResult } from "../../runtime/programs/run.ts";
import type { Env } from "../../runtime/types.ts";
import { type Endpoints, ownerInLsof, ownerInProcTable } from "./socket-tables.ts";

/** A user id; `failed` if the look-up should have worked; `unsupported` if it never can. */
export type SocketOwner = number | "failed" | "unsupported";

const LOOKUP_TIMEOUT_MS = 10_000;
const MAX_TABLE_BYTES = 64 << 20;
/** Linux hands its table over in pieces, and can skip a row when others come and go. */
const MAX_ATTEMPTS = 3;
const SYSTEM_PATH = "/usr/bin:/bin:/usr/sbin";

/** Root can act as the owner in any case. */
export function isOwnerOrRoot(owner: SocketOwner): boolean {
  return owner === 0 || owner === Deno.uid();
}

/** Runs a program for callers that each need output from after they asked. They share the runs. */
class SharedRun {
  private current: Promise<unknown> = Promise.resolve();
  private next?: Promise<RunResult | null>;

  constructor(private readonly run: () => Promise<RunResult>) {}

  result(): Promise<RunResult | null> {
    this.next ??= this.current.then(() => {
      this.next = undefined;
      return this.run().catch(() => null);
    });
    this.current = this.next;
    return this.next;
  }
}

/** WSL 1 has an empty table, Android hides it, and some sandboxes have no /proc. */
function hasNoTable(result: RunResult | null): boolean {
  if (!result || result.stdout.trim().includes("\n")) return false;
  return result.code === 0 || /No such file|Permission denied/.test(result.stderr);
}

export class SocketOwners {
  private readonly runs = new Map<string, SharedRun>();

  constructor(private readonly env: Env, private readonly os = Deno.build.os) {}

  /** `client` and `server` are the two ends of a connection that we have accepted. */
  async ownerOf(endpoints: Endpoints): Promise<SocketOwner> {
    if (this.os === "linux") return await this.askProc(endpoints);
    if (this.os !== "darwin") return "unsupported";
    // Unless we are root, lsof shows only our own sockets, so another account's is not found.
    const result = await this.run("lsof", "-nPw", `-iTCP:${endpoints.server.port}`, "-Fun");
    return ownerInLsof(result?.stdout ?? "", endpoints) ?? "failed";
  }

  /** Deno may not read /proc itself. */
  private async askProc(endpoints: Endpoints): Promise<SocketOwner> {
    // Java, for one, reaches an IPv4 address from an IPv6 socket.
    const tables = endpoints.client.hostname === "::1" ? ["tcp6"] : ["tcp", "tcp6"];
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const results: (RunResult | null)[] = [];
      for (const table of tables) {
        const result = await this.run("cat", `/proc/net/${table}`);
        const owner = ownerInProcTable(result?.stdout ?? "", endpoints);
        if (owner !== null) return owner;
        results.push(result);
      }
      // A table that works lists at least the socket that we listen on.
      if (results.every(hasNoTable)) return "unsupported";
    }
    return "failed";
  }

  private run(name: string, ...args: string[]): Promise<RunResult | null> {
    const key = [name, ...args].join(" ");
    if (!this.runs.has(key)) this.runs.set(key, new SharedRun(() => this.start(name, args)));
    return this.runs.get(key)!.result();
  }

  private start(name: string, args: string[]): Promise<RunResult> {
    const program = findProgram(name, { PATH: `${SYSTEM_PATH}:${this.env.PATH ?? ""}` }) ?? name;
    return runProgram({
      argv: [program, ...args],
      cwd: "/",
      env: { LC_ALL: "C" },
      timeoutMs: LOOKUP_TIMEOUT_MS,
      captureLimit: MAX_TABLE_BYTES,
      // A group of its own would cost a fork of the whole service.
      foreground: true,
    });
  }
}

/** What the look-up says of a connection that we make to ourselves. */
export async function probeSocketOwner(env: Env, os = Deno.build.os): Promise<SocketOwner> {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  using client = await Deno.connect({ hostname: "127.0.0.1", port: listener.addr.port });
  const endpoints = { client: client.localAddr, server: listener.addr };
  return await new SocketOwners(env, os).ownerOf(endpoints);
}
