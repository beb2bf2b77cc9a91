// Judges a request, and masks the secrets in what is shown of it.
import type { Mask, Masker } from "../../redact/masker.ts";
import { holdsSecret, looksSecret, REDACTED } from "../../redact/secrets.ts";
import { bodyText } from "../media.ts";
import type { Exchange, Header, RequestReport } from "../model.ts";
import type { HttpRun, Outcome, RunStep } from "./run.ts";

/** A shorter cookie is a setting, such as a language, and is masked only in its header. */
const MIN_SESSION_LENGTH = 8;

/** What may be shown of a header with a secret name, and the secret after it. */
function credentialPattern(name: string): RegExp {
  if (/^set-cookie$/i.test(name)) return /^([^=;]*=)([^;]+)/g;
  return /^cookie$/i.test(name) ? /((?:^|;)[^=;]*=)([^;]+)/g : /^([A-Za-z][\w-]{0,20} |)(.+)/g;
}

function isSecretHeader([name, value]: Header): boolean {
  return looksSecret(name) && holdsSecret(value);
}

/** A cookie, or a token that auth has fetched, may come back in any later answer. */
function learnFrom({ request, headers }: Exchange, masker: Masker): void {
  const credentials = [...request.headers, ...headers].filter(isSecretHeader)
    .flatMap(([name, value]) => [...value.matchAll(credentialPattern(name))].map((it) => it[2]));
  masker.learn(credentials.filter(({ length }) => length >= MIN_SESSION_LENGTH));
}

/** A request that has tests is judged by them, and any other by its status. */
function isSuccess({ answer, errors, tests, skipped }: Outcome): boolean {
  if (errors.length > 0 || tests.some(({ status }) => status === "failed")) return false;
  if (!answer) return skipped;
  if (answer.exchange.truncated) return false;
  return tests.some(({ status }) => status === "passed") || answer.exchange.status < 400;
}

function maskHeader([name, value]: Header, mask: Mask): Header {
  if (!isSecretHeader([name, value])) return [name, mask(value)];
  return [name, mask(value.replace(credentialPattern(name), `$1${REDACTED}`))];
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

export function reportOf(run: HttpRun, step: RunStep, outcome: Outcome): RequestReport {
  const { masker } = run.scopes;
  if (outcome.answer) learnFrom(outcome.answer.exchange, masker);
  const { mask } = masker;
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
