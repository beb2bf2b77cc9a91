/** A request that the service refused or never answered. Its message can be shown to the user. */
export class CallError extends Error {
  /** `status` is 0 when there was no answer. */
  constructor(message: string, readonly status: number) {
    super(message);
  }
}

export interface CallOptions {
  /** POST when there is a body, else GET. */
  method?: "GET" | "POST" | "PUT" | "DELETE";
  /** Sent as JSON. */
  body?: unknown;
  /** Aborting it rejects with the signal's own reason, not with a `CallError`. */
  signal?: AbortSignal;
  /** For an answer in lines: gets each but the last as it arrives, and the last is the answer. */
  onLine?(line: string): void;
}

const UNREACHABLE = "The dashboard does not answer. Start it with: dashboard serve";
const LOGGED_OUT = "You are no longer logged in. Reload the page to log in again.";

async function lastLine({ body }: Response, onLine: (line: string) => void): Promise<string> {
  const reader = body!.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = read.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    lines.forEach(onLine);
  }
  return unfinished;
}

async function exchange(path: string, { method, body, signal, onLine }: CallOptions) {
  const hasBody = body !== undefined;
  try {
    const response = await fetch(path, {
      method: method ?? (hasBody ? "POST" : "GET"),
      headers: hasBody ? { "Content-Type": "application/json" } : {},
      body: JSON.stringify(body),
      signal,
    });
    const { ok, status } = response;
    return {
      ok,
      status,
      text: await (ok && onLine ? lastLine(response, onLine) : response.text()),
    };
  } catch {
    signal?.throwIfAborted();
    throw new CallError(UNREACHABLE, 0);
  }
}

/** The text of a successful answer. */
export async function callForText(path: string, options: CallOptions = {}): Promise<string> {
  const { ok, status, text } = await exchange(path, options);
  if (ok) return text;
  const message = status === 401 ? LOGGED_OUT : text.trim();
  throw new CallError(message || `The dashboard answered with status ${status}.`, status);
}

/** The JSON of a successful answer. An empty one fails, so that it is not mistaken for success. */
export async function call<Answer>(path: string, options: CallOptions = {}): Promise<Answer> {
  const text = await callForText(path, options);
  try {
    return JSON.parse(text);
  } catch {
    throw new CallError("The dashboard's answer was incomplete. Try again.", 0);
  }
}
