// How commands find the service, start it and send it requests.
import { UserError } from "../../runtime/errors.ts";
import { buildId } from "../../runtime/executable/assets.ts";
import { startDetached } from "../../runtime/executable/detached.ts";
import { isHeld, waitForLock } from "../../runtime/files/locks.ts";
import { readStoredJson } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { endOrphans } from "../../runtime/programs/orphans.ts";
import { serviceFiles, stateFolders, writableStateFolder } from "../../runtime/state/folders.ts";
import { sleep, startTimer } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { isLayerLocked } from "./instance-lock.ts";
import {
  closeQuietly,
  type ControlRequest,
  type ControlResponse,
  type Endpoint,
  linesFrom,
  type ResponseMessage,
  send,
} from "./protocol.ts";

const RESPONSE_TIMEOUT_MS = 20_000;
const RETRY_MS = 25;

export class UnresponsiveServiceError extends UserError {
  constructor(readonly pid: number | undefined) {
    super("The service is running but does not answer.", "End it with: dashboard stop");
  }
}

/** `restart` keeps a service that runs in the foreground, so that one must be stopped. */
function olderServiceNotice({ foreground }: ControlResponse): string {
  const nextStep = foreground ? "Stop it, and start it again." : "Run: dashboard restart";
  return `The service is older than this command, or of another build. ${nextStep}`;
}

function unwrapResponse(reply: ResponseMessage): ControlResponse {
  if ("error" in reply) throw new UserError(reply.error);
  const { receipt } = reply;
  if (receipt.build !== buildId()) receipt.problems.push(olderServiceNotice(receipt));
  return receipt;
}

export function isServing(stateFolder: string): boolean {
  return isHeld(serviceFiles(stateFolder).lock, "exclusive");
}

function readEndpoint(stateFolder: string): Endpoint | undefined {
  const stored = readStoredJson(serviceFiles(stateFolder).contact);
  return isObject(stored) && isObject(stored.address) ? stored as unknown as Endpoint : undefined;
}

/** Null if the service closes the connection or does not respond. */
async function exchange(
  { address, token }: Endpoint,
  request: ControlRequest,
): Promise<ResponseMessage | null> {
  const connection = await ("path" in address ? Deno.connect(address) : Deno.connect(address));
  const cancelTimer = startTimer(RESPONSE_TIMEOUT_MS, () => closeQuietly(connection));
  try {
    await send(connection, { token, order: request });
    // Reading to the end also waits for a service that exits after this request.
    const [line] = await Array.fromAsync(linesFrom(connection));
    return line ? JSON.parse(line) : null;
  } finally {
    cancelTimer();
    closeQuietly(connection);
  }
}

/** Sends a request to the service of a state folder. Null if none runs. */
export async function sendRequestTo(
  stateFolder: string,
  request: ControlRequest,
): Promise<ControlResponse | null> {
  const deadline = Date.now() + RESPONSE_TIMEOUT_MS;
  while (isServing(stateFolder)) {
    const contact = readEndpoint(stateFolder);
    if (Date.now() >= deadline) throw new UnresponsiveServiceError(contact?.pid);
    const reply = contact && await exchange(contact, request).catch(() => null);
    if (reply) return unwrapResponse(reply);
    await sleep(RETRY_MS);
  }
  return null;
}

/** Sends a request to this runtime's service. Null if none runs. */
export async function sendRequest(
  runtime: Runtime,
  request: ControlRequest,
): Promise<ControlResponse | null> {
  const folder = stateFolders(runtime).at(-1)!;
  const deadline = Date.now() + RESPONSE_TIMEOUT_MS;
  // After a wiped temp folder, the service takes a moment to lock its state folder again.
  while (!isServing(folder) && isLayerLocked(runtime) && Date.now() < deadline) {
    await sleep(RETRY_MS);
  }
  return await sendRequestTo(folder, request);
}

async function launch(runtime: Runtime, request: ControlRequest): Promise<ControlResponse> {
  const response = await startDetached<ControlResponse>("service", request, runtime);
  if (response) return response;
  throw new UserError("The service ended as it started.", "See why: dashboard serve --foreground");
}

/** Sends a request that starts something, and starts the service first if none runs. */
export async function sendOrStart(
  runtime: Runtime,
  request: ControlRequest,
): Promise<ControlResponse> {
  const response = await sendRequest(runtime, request);
  if (response) return response;
  await endOrphans(runtime);
  return await launch(runtime, request);
}

/** Commands that start or stop run one at a time, so that they cannot start two services. */
export async function withControlLock<T>(runtime: Runtime, work: () => Promise<T>): Promise<T> {
  using _lock = await waitForLock(serviceFiles(writableStateFolder(runtime)).turn);
  return await work();
}
