// Judges a request, and masks the secrets in what is shown of it.
import { REDACTED } from "../../redact/secrets.ts";
import { bodyText } from "../media.ts";
import type { Exchange, Header, RequestReport } from "../model.ts";
import type { Outcome, Run, Step } from "./run.ts";

type Mask = (text: string) => string;

/** A request that has tests is judged by them, and any other by its status. */
function isSuccess({ answer, errors, tests, skipped }: Outcome): boolean {
  if (errors.length > 0 || tests.some(({ status }) => status === "failed")) return false;
  if (!answer) return skipped;
  if (answer.exchange.truncated) return false;
  return tests.some(({ status }) => status === "passed") || answer.exchange.status < 400;
}

function maskHeader([name, value]: Header, mask: Mask): Header {
  const encoded = /^Basic ((?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2,3}=*)?)$/.exec(value)?.[1] ?? "";
  const login = new TextDecoder().decode(Uint8Array.fromBase64(encoded.replace(/=+$/, "")));
  return [name, mask(login) === login ? mask(value) : `Basic ${REDACTED}`];
}

export function maskExchange(exchange: Exchange, mask: Mask): Exchange {
  const { request, redirects, headers, notes } = exchange;
  const masked = (list: Header[]) => list.map((header) => maskHeader(header, mask));
  const { method, url, body } = request;
  return {
    ...exchange,
    request: { method, url: mask(url), headers: masked(request.headers), body: mask(body) },
    redirects: redirects.map(({ status, to }) => ({ status, to: mask(to) })),
    headers: masked(headers),
    notes: notes.map(mask),
  };
}

function responseOf({ answer }: Outcome, mask: Mask): RequestReport["response"] {
  if (!answer) return null;
  const { request: _sent, redirects: _redirects, ...rest } = maskExchange(answer.exchange, mask);
  const body = bodyText(answer.exchange.headers, answer.body);
  return { ...rest, body: body && mask(body) };
}

export function reportOf(run: Run, step: Step, outcome: Outcome): RequestReport {
  const mask = run.scopes.masker();
  const { errors, tests, logs, skipped } = outcome;
  return {
    request: step.id,
    method: step.draft.method,
    iteration: run.cursor.iteration + 1,
    ok: isSuccess(outcome),
    skipped,
    error: mask(errors.join("\n")) || null,
    tests: tests.map(({ name, status, error }) => {
      return { name: mask(name), status, error: error && mask(error) };
    }),
    logs: logs.map(mask),
    response: responseOf(outcome, mask),
  };
}
