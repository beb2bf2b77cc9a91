import type { Middleware } from "../context.ts";

interface PolicyOptions {
  allowsEval?: boolean;
  /** Other sites that may be loaded from, and posted to. */
  origins?: string[];
  /** By our own editor. */
  mayBeFramed?: boolean;
}

/** With no options, the strict policy of our own views. */
export function contentSecurityPolicy(options: PolicyOptions = {}): string {
  const sources = ["'self'", ...options.origins ?? []].join(" ");
  return [
    `default-src ${sources} 'unsafe-inline' data:`,
    `img-src ${sources} data:`,
    `style-src ${sources} 'unsafe-inline'`,
    `script-src ${sources} 'unsafe-inline'${options.allowsEval ? " 'unsafe-eval'" : ""}`,
    `frame-ancestors ${options.mayBeFramed ? "'self'" : "'none'"}`,
    "base-uri 'self'",
    `form-action ${sources}`,
  ].join("; ");
}

const PROTECTIVE_HEADERS = Object.entries({
  "x-frame-options": "DENY",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-store",
  "content-security-policy": contentSecurityPolicy(),
});

/** Adds the headers that every answer carries. A route may set one of them itself. */
export function protect(response: Response): Response {
  const { headers } = response;
  for (const [name, value] of PROTECTIVE_HEADERS) {
    if (!headers.has(name)) headers.set(name, value);
  }
  return response;
}

export const securityHeaders: Middleware = async (c, next) => {
  await next();
  protect(c.res);
};
