// How commands find the service, start it and call its verbs.
import { clearProcesses } from "../../core/processes/state.ts";
import { readRunning } from "../../core/service/running.ts";
import {
  type Input,
  type Output,
  READING_VERBS,
  type ServiceLink,
  type ServiceState,
  type Verb,
} from "../../core/service/verbs.ts";
import { within } from "../../runtime/deadline.ts";
import { UserError } from "../../runtime/errors.ts";
import { buildId } from "../../runtime/executable/assets.ts";
import { type RoleReply, startDetached } from "../../runtime/executable/detached.ts";
import { waitForLock } from "../../runtime/files/locks.ts";
import { readStoredJson } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { isHomeRuntime } from "../../runtime/layers/locations.ts";
import { endOrphans } from "../../runtime/programs/orphans.ts";
import {
  isServing,
  serviceFiles,
  stateFolders,
  writableStateFolder,
} from "../../runtime/state/folders.ts";
import { sleep, startTimer } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { closeQuietly, type Endpoint, linesFrom, type Request, send } from "./protocol.ts";

const RESPONSE_TIMEOUT_MS = 20_000;
/** Dev processes are ended one after another, and each may take its time. */
const ENDING_TIMEOUT_MS = 180_000;
const RETRY_MS = 25;
const OTHER_BUILD = "The service is of another build. Run: dashboard restart";

export class UnresponsiveServiceError extends UserError {
  constructor(readonly pid: number | undefined) {
    super("The service is running but does not answer.", "End it with: dashboard stop");
  }
}

class OtherBuildError extends UserError {
  constructor() {
    super(OTHER_BUILD);
  }
}

export function readEndpoint(stateFolder: string): Endpoint | undefined {
  const stored = readStoredJson(serviceFiles(stateFolder).contact);
  return isObject(stored) && isObject(stored.address) ? stored as unknown as Endpoint : undefined;
}

export function isOtherBuild(stateFolder: string): boolean {
  const endpoint = isServing(stateFolder) && readEndpoint(stateFolder);
  return endpoint ? endpoint.build !== buildId() : false;
}

function folderOf(runtime: Runtime): string {
  return stateFolders(runtime).at(-1)!;
}

async function connect({ address, token }: Endpoint, request: Request | { verb: "subscribe" }) {
  const connection = await ("path" in address ? Deno.connect(address) : Deno.connect(address));
  await send(connection, { token, ...request }).catch(() => {});
  return connection;
}

/** Null if the service closes the connection or does not respond. */
async function exchange(endpoint: Endpoint, request: Request): Promise<RoleReply<unknown> | null> {
  const connection = await connect(endpoint, request);
  let isDone = false;
  let cancelTimer = startTimer(RESPONSE_TIMEOUT_MS, async () => {
    const isBusy = ["up", "down", "stop"].includes(request.verb) &&
      await within({ timeoutMs: 1000 }, exchange(endpoint, { verb: "state", input: {} }))
        .catch(() => null);
    if (!isBusy || isDone) closeQuietly(connection);
    else cancelTimer = startTimer(ENDING_TIMEOUT_MS, () => closeQuietly(connection));
  });
  try {
    // Reading to the end also waits for a service that exits after this request.
    const [line] = await Array.fromAsync(linesFrom(connection));
    return line ? JSON.parse(line) : null;
  } finally {
    isDone = true;
    cancelTimer();
    closeQuietly(connection);
  }
}

/** All that can be said of a service that speaks another protocol. */
function stateOfOtherBuild(stateFolder: string, { pid }: Endpoint): ServiceState {
  const web = readRunning(stateFolder)?.web ?? null;
  return { pid, foreground: false, web, loops: [], problems: [OTHER_BUILD] };
}

/** Null if no service runs for the state folder. */
export async function callAt<V extends Verb>(
  stateFolder: string,
  verb: V,
  input: Input<V>,
): Promise<Output<V> | null> {
  const deadline = Date.now() + RESPONSE_TIMEOUT_MS;
  while (isServing(stateFolder)) {
    const endpoint = readEndpoint(stateFolder);
    if (Date.now() >= deadline) throw new UnresponsiveServiceError(endpoint?.pid);
    if (endpoint && endpoint.build !== buildId()) {
      if (!READING_VERBS.includes(verb)) throw new OtherBuildError();
      return (verb === "state" ? stateOfOtherBuild(stateFolder, endpoint) : null) as Output<V>;
    }
    const reply = endpoint && await exchange(endpoint, { verb, input }).catch(() => null);
    if (reply && "error" in reply) throw new UserError(reply.error);
    if (reply) return reply.result as Output<V>;
    await sleep(RETRY_MS);
  }
  return null;
}

/** Runs `work` while no service runs or starts, after ending what a killed one left. */
export async function whileStopped<T>(runtime: Runtime, work: () => T | Promise<T>) {
  const folder = writableStateFolder(runtime);
  using _lock = await waitForLock(serviceFiles(folder).launch);
  if (isServing(folder)) return null;
  await endOrphans(runtime);
  if (isHomeRuntime(runtime)) clearProcesses(runtime);
  return { result: await work() };
}

async function launch<V extends Verb>(runtime: Runtime, request: Request<V>): Promise<Output<V>> {
  const result = await startDetached<Output<V>>("service", { runtime, request }, runtime);
  if (result) return result;
  throw new UserError("The service ended as it started.", "See why: dashboard serve --foreground");
}

export const socketLink: ServiceLink = {
  async call(runtime, verb, input) {
    try {
      return await callAt(folderOf(runtime), verb, input);
    } catch (error) {
      if (!(error instanceof OtherBuildError)) throw error;
      await startDetached("take-over", runtime, runtime, "inherit");
      return await callAt(folderOf(runtime), verb, input);
    }
  },

  async callOrStart(runtime, verb, input) {
    while (true) {
      const answer = await socketLink.call(runtime, verb, input);
      if (answer) return answer;
      const launched = await whileStopped(runtime, () => launch(runtime, { verb, input }));
      if (launched) return launched.result;
    }
  },

  async subscribe(runtime, listener) {
    const endpoint = isServing(folderOf(runtime)) && readEndpoint(folderOf(runtime));
    const connection = endpoint && await connect(endpoint, { verb: "subscribe" }).catch(() => null);
    if (!connection) return null;
    const lines = linesFrom(connection, Infinity);
    // The first line says that the service listens for us.
    await lines.next();
    const ended = (async () => {
      for await (const line of lines) listener(JSON.parse(line));
    })();
    return { ended, [Symbol.dispose]: () => closeQuietly(connection) };
  },
};

/** `serve`, `stop` and `restart` run one at a time. */
export async function withControlLock<T>(runtime: Runtime, work: () => Promise<T>): Promise<T> {
  using _lock = await waitForLock(serviceFiles(writableStateFolder(runtime)).turn);
  return await work();
}
