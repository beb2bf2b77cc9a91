import type { Middleware } from "../context.ts";

const CONTENT_SECURITY_POLICY = [
  "default-src 'self' 'unsafe-inline' data:",
  "img-src 'self' data:",
  "style-src 'self' 'unsafe-inline'",
  "script-src 'self' 'unsafe-inline'",
  "frame-ancestors 'none'",
  "base-uri 'self'",
  "form-action 'self'",
].join("; ");

const PROTECTIVE_HEADERS = Object.entries({
  "x-frame-options": "DENY",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-store",
  "content-security-policy": CONTENT_SECURITY_POLICY,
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
