// The routes under /system/http/.
import type { Edit } from "../../../core/http/edits.ts";
import type {
  Draft,
  EditResult,
  EnvironmentView,
  Exchange,
  Imported,
  OpenedRequest,
  Outline,
  RequestReport,
  Session,
  Summary,
} from "../../../core/http/model.ts";
import { call, callForText, type CallOptions } from "../workspace/call.ts";

/** Where the service finds a request's values, and whether it runs scripts. */
export interface Setting {
  collection: string;
  environment: string;
  /** Those typed in this browser. */
  values: [string, string][];
  session: Session;
  scripts: boolean;
}

export interface Outgoing extends Setting {
  draft: Draft;
  /** The id of the stored request, or "". */
  request: string;
}

export interface Effects {
  session: Session;
  /** The typed values that a script has replaced. */
  replaced: string[];
  skippedScripts: number;
}

export interface Limits {
  timeoutSeconds: number;
  sizeMb: number;
}

export interface Sent {
  exchange: Exchange;
  base64: string;
  pdfUrl: string | null;
}

/** There is no `exchange` when a script has skipped the request, or it had no answer. */
export type SendResult = Effects & { report: RequestReport } & (Sent | { exchange?: undefined });

/** An event stream starts with its head, and goes on in pieces. */
export type StreamStep = { head: Exchange } | { base64: string };

/** What fits into one request to the service once it is in base64. */
const MAX_UPLOAD_MB = 23;

function path(name: string, query: Record<string, string> = {}): string {
  return `/system/http/${name}?${new URLSearchParams(query)}`;
}

function assertFit(files: File[]): void {
  if (files.reduce((sum, file) => sum + file.size, 0) <= MAX_UPLOAD_MB * 2 ** 20) return;
  const cause = `The browser can hand over at most ${MAX_UPLOAD_MB} MB of files.`;
  throw new Error(`${cause}\nUse dashboard http in a terminal, which has no such limit.`);
}

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`Cannot read "${file.name}". Choose it again.`));
    reader.readAsDataURL(file);
  });
}

/** An id for some work, by which the service stops it once `signal` is aborted. */
function cancelId(signal: AbortSignal): string {
  const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  // If this fails too, the timeout still ends the request.
  signal.onabort = () => call(path("cancel"), { body: { id } }).catch(() => {});
  return id;
}

/** Hands on each step that the service tells of before its result. */
async function follow<Step, Result>(
  name: string,
  options: CallOptions,
  onStep: (step: Step) => void,
) {
  const onLine = (line: string) => onStep(JSON.parse(line));
  const answer = await call<Result & { failure?: string }>(path(name), { ...options, onLine });
  if (answer.failure) throw new Error(answer.failure);
  return answer as Result;
}

export const service = {
  collections: () => call<Summary[]>(path("collections")),
  outline: (collection: string) => call<Outline>(path("collection", { collection })),
  create: (name: string) => call<Outline>(path("collections"), { body: { name } }),
  remove: (collection: string) => call(path("collection", { collection }), { method: "DELETE" }),
  export: (collection: string) => callForText(path("export", { collection })),
  curl: (body: Outgoing) => call<{ command: string }>(path("curl"), { body }),
  environments: () => call<string[]>(path("environments")),
  environment: (environment: string) => call<EnvironmentView>(path("environment", { environment })),

  saveEnvironment(environment: string, body: EnvironmentView) {
    return call<EnvironmentView>(path("environment", { environment }), { body });
  },

  removeEnvironment(environment: string) {
    return call(path("environment", { environment }), { method: "DELETE" });
  },

  edit(collection: string, body: Edit) {
    return call<EditResult>(path("edit", { collection }), { body });
  },

  request(collection: string, request: string) {
    return call<OpenedRequest>(path("request", { collection, request }));
  },

  async import(file: File) {
    assertFit([file]);
    const body = { fileName: file.name, base64: await base64Of(file) };
    return await call<Imported>(path("import"), { body });
  },

  async send(
    request: Outgoing & Limits,
    chosen: [string, File][],
    signal: AbortSignal,
    onStep: (step: StreamStep) => void,
  ) {
    assertFit(chosen.map(([, file]) => file));
    const files = await Promise.all(chosen.map(async ([path, file]) => {
      return { path, type: file.type, base64: await base64Of(file) };
    }));
    const body = { ...request, id: cancelId(signal), files };
    return await follow<StreamStep, SendResult>("send", { body, signal }, onStep);
  },

  /** A run that is stopped still answers, with what it has changed. */
  run(
    settings: Setting & Limits & { folder: string },
    signal: AbortSignal,
    onReport: (report: RequestReport) => void,
  ) {
    const body = { ...settings, id: cancelId(signal) };
    return follow<RequestReport, Effects>("run", { body }, onReport);
  },
};
