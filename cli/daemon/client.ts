// How commands find, start and give orders to the service.
import { UserError } from "../../runtime/errors.ts";
import { selfProgram } from "../../runtime/executable/self.ts";
import { isHeld, openLockFile } from "../../runtime/files/locks.ts";
import { readStoredJson } from "../../runtime/files/store.ts";
import { linesOf } from "../../runtime/files/streams.ts";
import { isObject } from "../../runtime/json.ts";
import { endOrphans } from "../../runtime/programs/orphans.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import { serviceFiles, stateFolders, writableStateFolder } from "../../runtime/state/folders.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { seesBeacon } from "./instance-lock.ts";
import {
  type Contact,
  hangUp,
  linesFrom,
  type Order,
  type Receipt,
  type Reply,
  send,
} from "./protocol.ts";

const ANSWER_DEADLINE_MS = 20_000;
const RETRY_MS = 25;

export class SilentService extends UserError {
  constructor(readonly pid: number | undefined) {
    super("The service is running but does not answer.", "End it with: dashboard stop");
  }
}

function receiptIn(reply: Reply): Receipt {
  if ("error" in reply) throw new UserError(reply.error);
  return reply.receipt;
}

export function isServing(stateFolder: string): boolean {
  return isHeld(serviceFiles(stateFolder).lock, "exclusive");
}

function contactIn(stateFolder: string): Contact | undefined {
  const stored = readStoredJson(serviceFiles(stateFolder).contact);
  return isObject(stored) && isObject(stored.address) ? stored as unknown as Contact : undefined;
}

/** Null if the service hangs up or stays silent. */
async function exchange({ address, token }: Contact, order: Order): Promise<Reply | null> {
  const connection = await ("path" in address ? Deno.connect(address) : Deno.connect(address));
  const deadline = setTimeout(() => hangUp(connection), ANSWER_DEADLINE_MS);
  try {
    await send(connection, { token, order });
    // Reading to the end also waits for a service that exits after this order.
    const [line] = await Array.fromAsync(linesFrom(connection));
    return line ? JSON.parse(line) : null;
  } finally {
    clearTimeout(deadline);
    hangUp(connection);
  }
}

/** Gives an order to the service of a state folder. Null if none runs. */
export async function askIn(stateFolder: string, order: Order): Promise<Receipt | null> {
  const deadline = Date.now() + ANSWER_DEADLINE_MS;
  while (isServing(stateFolder)) {
    const contact = contactIn(stateFolder);
    if (Date.now() >= deadline) throw new SilentService(contact?.pid);
    const reply = contact && await exchange(contact, order).catch(() => null);
    if (reply) return receiptIn(reply);
    await sleep(RETRY_MS);
  }
  return null;
}

/** Gives an order to this runtime's service. Null if none runs. */
export async function ask(runtime: Runtime, order: Order): Promise<Receipt | null> {
  const folder = stateFolders(runtime).at(-1)!;
  const deadline = Date.now() + ANSWER_DEADLINE_MS;
  // After a wiped temp folder, the service takes a moment to claim its state again.
  while (!isServing(folder) && seesBeacon(runtime) && Date.now() < deadline) await sleep(RETRY_MS);
  return await askIn(folder, order);
}

/** The service has a session of its own and none of our streams, so it outlives the terminal. */
async function launch(runtime: Runtime, order: Order): Promise<Receipt> {
  const program = { ...selfProgram("service", [], runtime.callerEnv), cwd: runtime.home };
  const wiring = { stdin: "piped", stdout: "piped", stderr: "null", detached: true } as const;
  const child = spawnProgram(program, wiring);
  const input = child.stdin.getWriter();
  // If it has died, the missing reply says so.
  await input.write(toBytes(JSON.stringify(order))).then(() => input.close()).catch(() => {});
  const { value: line } = await linesOf(child.stdout).next();
  if (line) return receiptIn(JSON.parse(line));
  throw new UserError("The service ended as it started.", "See why: dashboard serve --foreground");
}

/** Gives an order that starts something, starting the service itself if need be. */
export async function demand(runtime: Runtime, order: Order): Promise<Receipt> {
  const receipt = await ask(runtime, order);
  if (receipt) return receipt;
  await endOrphans(runtime);
  return await launch(runtime, order);
}

/** Commands that start or stop take turns, so that two at once cannot make two services. */
export async function inTurn<T>(runtime: Runtime, work: () => Promise<T>): Promise<T> {
  using turn = openLockFile(serviceFiles(writableStateFolder(runtime)).turn);
  await turn.lock(true);
  return await work();
}
