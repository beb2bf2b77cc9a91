// A browser's PDF viewer needs an address, so recent PDF responses are kept in memory for a while.

const KEEP_MS = 30 * 60_000;
const MAX_KEPT = 4;

const kept = new Map<string, Uint8Array>();

/** Gives the id to find it by, which cannot be guessed. */
export function keepPdf(bytes: Uint8Array): string {
  const id = crypto.randomUUID();
  kept.set(id, bytes);
  for (const old of [...kept.keys()].slice(0, -MAX_KEPT)) kept.delete(old);
  Deno.unrefTimer(Number(setTimeout(() => kept.delete(id), KEEP_MS)));
  return id;
}

export function keptPdf(id: string): Uint8Array | undefined {
  return kept.get(id);
}
