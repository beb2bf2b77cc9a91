import { Deadline } from "../../runtime/deadline.ts";
import { messageOf, UserError } from "../../runtime/errors.ts";
import { VERSION } from "../../runtime/executable/version.ts";
import { decodeText, joinBytes, toBytes } from "../../runtime/text/decode.ts";
import { describePayload, encodePayload, type FileSource } from "./body.ts";
import type { Exchange, Header } from "./model.ts";
import { hasHeader, type Prepared } from "./prepare.ts";
import { type Hop, nextHop, REDIRECT_STATUSES } from "./redirects.ts";

export interface SendOptions {
  /** For the whole exchange, redirects and body included; 0 for none. */
  timeoutSeconds: number;
  /** For the body once it is decompressed. */
  sizeMb: number;
  files: FileSource;
  signal?: AbortSignal;
}

export interface HttpResult {
  exchange: Exchange;
  body: Uint8Array;
}

/**
 * Marks every hop as passed on. Without it, a request to the dashboard's own port, under whatever
 * name or by whatever redirect, would come from loopback and count as the admin's.
 */
const VIA: Header = ["Via", "1.1 dashboard"];

const MAX_SHOWN_BODY_LENGTH = 100_000;

// `Headers` holds bytes, one to a character.
const toWire = (text: string) =>
  Array.from(toBytes(text), (byte) => String.fromCharCode(byte)).join("");
const fromWire = (text: string) => decodeText(Uint8Array.from(text, (byte) => byte.charCodeAt(0)));

function sentHeaders({ headers }: Hop): Header[] {
  const agent: Header[] = hasHeader(headers, "user-agent")
    ? []
    : [["User-Agent", `dashboard/${VERSION}`]];
  return [...headers, ...agent, VIA];
}

function firstHop({ method, url, headers, payload }: Prepared, files: FileSource): Hop {
  if (!payload) return { method, url, headers, body: null };
  const { bytes, type } = encodePayload(payload, files);
  const added: Header[] = hasHeader(headers, "content-type") ? [] : [["Content-Type", type]];
  return { method, url, headers: [...headers, ...added], body: bytes };
}

async function follow(first: Hop, isFollowing: boolean, init: RequestInit) {
  const redirects: Exchange["redirects"] = [];
  for (let hop = first;;) {
    const response = await fetch(hop.url, {
      ...init,
      method: hop.method,
      headers: sentHeaders(hop).map(([name, value]): Header => [name, toWire(value)]),
      body: hop.body as BodyInit | null,
      redirect: "manual",
    });
    const { status, headers } = response;
    const location = isFollowing && REDIRECT_STATUSES.includes(status) && headers.get("location");
    if (!location) return { response, redirects, notes: [] };
    const next = nextHop(hop, status, fromWire(location), redirects.length);
    if (typeof next === "string") return { response, redirects, notes: [next] };
    await response.body?.cancel();
    redirects.push({ status, to: next.url });
    hop = next;
  }
}

async function readUpTo({ body }: Response, limit: number) {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit) break;
  }
  return { body: joinBytes(chunks).subarray(0, limit), truncated: size > limit };
}

/** Names the origin alone: the rest of an address may hold a key. */
function connectionFailure(error: unknown, url: string): UserError {
  const detail = messageOf(error instanceof Error && error.cause ? error.cause : error);
  const reason = detail.replace(
    /^error sending request.*? for url \(\S*\): (client error \(\w+\): )?/,
    "",
  );
  const nextStep = /certificate/i.test(reason)
    ? "To trust a private authority, start dashboard with DENO_CERT set to its PEM file."
    : "Check the address, and that the server is running.";
  return new UserError(`The request to ${new URL(url).origin} failed: ${reason}`, nextStep);
}

async function exchange(request: Prepared, hop: Hop, sizeMb: number, signal: AbortSignal) {
  using client = Deno.createHttpClient({ allowHost: true });
  const started = performance.now();
  const init = { client, signal };
  const { response, redirects, notes } = await follow(hop, request.followRedirects, init);
  const { body, truncated } = await readUpTo(response, sizeMb * 2 ** 20);
  if (truncated) notes.push(`The body was cut at the size limit of ${sizeMb} MB.`);
  const shownBody = request.payload
    ? describePayload(request.payload).slice(0, MAX_SHOWN_BODY_LENGTH)
    : "";
  const result: Exchange = {
    request: { method: hop.method, url: hop.url, headers: sentHeaders(hop), body: shownBody },
    redirects,
    status: response.status,
    statusText: response.statusText,
    headers: [...response.headers].map(([name, value]) => [name, fromWire(value)]),
    size: body.length,
    truncated,
    elapsedMs: Math.round(performance.now() - started),
    notes: [...request.notes, ...notes],
  };
  return { exchange: result, body };
}

/** Any status is an answer. Throws a `UserError` when there is none. */
export async function send(request: Prepared, options: SendOptions): Promise<HttpResult> {
  const { timeoutSeconds, sizeMb, files } = options;
  const hop = firstHop(request, files);
  using deadline = new Deadline({
    timeoutMs: timeoutSeconds * 1000 || undefined,
    signal: options.signal,
  });
  try {
    return await exchange(request, hop, sizeMb, deadline.signal);
  } catch (error) {
    if (options.signal?.aborted) throw new UserError("The request was cancelled.");
    if (!deadline.timedOut) throw connectionFailure(error, request.url);
    throw new UserError(
      `The answer was not complete after ${timeoutSeconds} s.`,
      "Raise the timeout if the server needs longer.",
    );
  }
}
