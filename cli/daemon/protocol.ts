// What commands and the service say to each other: one line of JSON each way. A newer executable
// must be able to stop an older service, so keys are only ever added, and never renamed.
import type { Loop } from "../../core/collectors/mod.ts";
import type { ProcessPlan } from "../../core/processes/mod.ts";
import type { ProcessSelection } from "../../core/processes/supervisor.ts";
import type { RoleReply } from "../../runtime/executable/detached.ts";
import { linesOf } from "../../runtime/files/streams.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { WebSettings } from "../../web/context.ts";

/** All of them, or one by name. */
export type Collectors = true | string;

/** Stops, then starts. Naming a part in both restarts it; an empty request only reads the state. */
export interface ControlRequest {
  stop?: { web?: boolean; collectors?: Collectors; processes?: ProcessSelection };
  start?: {
    runtime: Runtime;
    web?: WebSettings;
    collectors?: Collectors;
    processes?: ProcessPlan[];
  };
  /** Asks for `runtimeOfLoop`. */
  describe?: { name: string; project?: string };
}

export interface ControlResponse {
  pid: number;
  foreground: boolean;
  /** Missing from the first release. */
  build?: string;
  /** Its unpacked files have been removed at some time, so a new process should take over. */
  lostFiles?: boolean;
  stopped: { web: boolean; collectors: string[] };
  /** The collectors that were asked for and are looping. */
  started: string[];
  /** Absent from a service that is too old to run dev processes. */
  processes?: { started: string[]; stopped: string[]; before: ProcessPlan[] };
  /** The rest is how things stand afterwards. */
  web: WebSettings | null;
  loops: Loop[];
  /** The loops of watched projects. An older service leaves this out. */
  projectLoops?: Loop[];
  /** The folder and environment that the loop named in `describe` runs with. */
  runtimeOfLoop?: Runtime;
  /** What is wrong with the config. */
  problems: string[];
}

export interface RequestMessage {
  token: string;
  order: ControlRequest;
}

export type ResponseMessage = RoleReply<ControlResponse>;

export type Address = { transport: "unix"; path: string } | { hostname: string; port: number };

/** In an owner-only file, so that knowing the token proves who is asking. */
export interface Endpoint {
  pid: number;
  address: Address;
  token: string;
}

export async function send(
  connection: Deno.Conn,
  message: RequestMessage | ResponseMessage,
): Promise<void> {
  const bytes = toBytes(`${JSON.stringify(message)}\n`);
  for (let done = 0; done < bytes.length;) done += await connection.write(bytes.subarray(done));
}

const MAX_MESSAGE_BYTES = 16 << 20;

/** The other side's lines. They end when it hangs up, or says more than any message holds. */
export function linesFrom(connection: Deno.Conn): AsyncGenerator<string> {
  let received = 0;
  return linesOf(
    new ReadableStream({
      async pull(controller) {
        const buffer = new Uint8Array(1 << 16);
        const size = await connection.read(buffer).catch(() => null);
        if (size === null || (received += size) > MAX_MESSAGE_BYTES) controller.close();
        else controller.enqueue(buffer.subarray(0, size));
      },
    }, { highWaterMark: 0 }),
  );
}

export function closeQuietly(connection: { close(): void }): void {
  try {
    connection.close();
  } catch {
    // It was closed already.
  }
}
