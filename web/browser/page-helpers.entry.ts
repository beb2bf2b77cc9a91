// The globals that every page's own scripts can count on. This is inlined in each page.
type Target = string | Element | Iterable<Element> | null | undefined;
type Formatter = (value: unknown) => unknown;

interface Options extends Pick<RequestInit, "method" | "body" | "headers" | "credentials"> {
  type?: string;
  fetch?: RequestInit;
}

interface Readiness {
  doit?(): unknown;
  is_ok?(): unknown;
  next?(): unknown;
  fail?(): unknown;
  num_of_retry?: number;
  /** In seconds. */
  retry_interval?: number;
}

function set_chain_value(root: Record<string, unknown>, path: string, value: unknown): void {
  const keys = path.split(".");
  const last = keys.pop()!;
  let holder = root;
  for (const key of keys) holder = (holder[key] ||= {}) as Record<string, unknown>;
  holder[last] = value;
}

function elementsOf(target: Target): Element[] {
  if (typeof target === "string") return target ? [...document.querySelectorAll(target)] : [];
  return target instanceof Element ? [target] : Array.from(target ?? []);
}

function parseOrNull(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

function asText(value: unknown): string {
  return value && typeof value === "object" ? JSON.stringify(value) : String(value ?? "");
}

function show(text: string, target: Target, type?: string, formatter?: Formatter): unknown {
  const value = type === "json" ? parseOrNull(text) : text;
  const written = formatter ? formatter(value) : asText(value);
  for (const element of elementsOf(target)) {
    const isField = element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement;
    if (type === "html") element.innerHTML = asText(written);
    else if (isField) element.value = asText(written);
    else element.textContent = asText(written);
  }
  return written;
}

async function request(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, { credentials: "same-origin", ...init });
  if (!response.ok) throw new Error(`${url} answered with status ${response.status}`);
  return response;
}

async function fetch_value(url: string, target: Target, options?: Options, formatter?: Formatter) {
  if (!url) return "";
  const response = await request(url, options?.fetch);
  return show(await response.text(), target, options?.type, formatter);
}

async function stream_data(url: string, target: Target, options?: Options, formatter?: Formatter) {
  if (!url) return "";
  const { type, method, body, headers, credentials = "same-origin", fetch: init } = options ?? {};
  const response = await request(url, { method, body, headers, credentials, ...init });
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let part = await reader?.read(); part?.value !== undefined; part = await reader?.read()) {
    text += part.value;
    try {
      show(text, target, type, formatter);
    } catch {
      // A formatter may fail on a partial response. It gets the whole one at the end.
    }
  }
  return show(text, target, type, formatter);
}

function ready({ doit, is_ok, next, fail, num_of_retry, retry_interval }: Readiness): void {
  doit?.();
  let tries = 0;
  const poll = setInterval(() => {
    const isOk = is_ok?.() ?? !is_ok;
    if (!isOk && !(num_of_retry && ++tries >= num_of_retry)) return;
    clearInterval(poll);
    (isOk ? next : fail)?.();
  }, (retry_interval || 1) * 1000);
}

const helpers = { set_chain_value, fetch_value, stream_data, stream_value: stream_data, ready };
Object.assign(globalThis, helpers, { configs: Reflect.get(globalThis, "configs") ?? {} });
