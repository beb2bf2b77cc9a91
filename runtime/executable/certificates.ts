// Which authorities TLS trusts. Deno reads these variables at a process's first TLS connection.
import { exists } from "../files/read.ts";
import type { Env } from "../types.ts";

export const CERTIFICATE_VARIABLES = [
  "DENO_CERT",
  "DENO_TLS_CA_STORE",
  "NODE_EXTRA_CA_CERTS",
  "SSL_CERT_DIR",
  "SSL_CERT_FILE",
];

/**
 * Trusts the system's store as well as Mozilla's roots, and lets env files have their say. Call it
 * once the environment for users' programs has been read, so that they see no change. Only
 * users' TypeScript does, since it shares the process.
 */
export function trustCertificates(env: Env): void {
  // With either of these naming nothing, Deno would fail every connection.
  const canLoadSystem = [env.SSL_CERT_FILE, env.SSL_CERT_DIR].every((path) =>
    !path || exists(path)
  );
  if (canLoadSystem) Deno.env.set("DENO_TLS_CA_STORE", "mozilla,system");
  for (const name of CERTIFICATE_VARIABLES) if (env[name]) Deno.env.set(name, env[name]);
}
