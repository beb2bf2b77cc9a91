// The routes under /system/http/.
import type {
  Draft,
  Edit,
  EditResult,
  Exchange,
  OpenedRequest,
  Outline,
  Summary,
} from "../../../core/http/browser.ts";
import { call, callForText } from "../workspace/call.ts";

export interface Outgoing {
  draft: Draft;
  values: [string, string][];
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

export const service = {
  collections: () => call<Summary[]>(path("collections")),
  outline: (collection: string) => call<Outline>(path("collection", { collection })),
  create: (name: string) => call<Outline>(path("collections"), { body: { name } }),
  remove: (collection: string) => call(path("collection", { collection }), { method: "DELETE" }),
  export: (collection: string) => callForText(path("export", { collection })),
  curl: (body: Outgoing) => call<{ command: string }>(path("curl"), { body }),

  edit(collection: string, body: Edit) {
    return call<EditResult>(path("edit", { collection }), { body });
  },

  request(collection: string, request: string) {
    return call<OpenedRequest>(path("request", { collection, request }));
  },

  async import(file: File) {
    assertFit([file]);
    const body = { fileName: file.name, base64: await base64Of(file) };
    return await call<Outline>(path("import"), { body });
  },

  async send(request: Outgoing & Limits, chosen: [string, File][], signal: AbortSignal) {
    assertFit(chosen.map(([, file]) => file));
    const files = await Promise.all(chosen.map(async ([path, file]) => {
      return { path, type: file.type, base64: await base64Of(file) };
    }));
    const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
    // If this fails too, the timeout still ends the request.
    signal.onabort = () => call(path("cancel"), { body: { id } }).catch(() => {});
    return await call<Sent>(path("send"), { body: { ...request, id, files }, signal });
  },
};
