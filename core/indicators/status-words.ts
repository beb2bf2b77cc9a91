import { ownValue } from "../../runtime/json.ts";

export type Health = "ok" | "warn" | "error";

export type StatusColour = "green" | "yellow" | "red" | "cyan";

/** The status words that we know: what each means, and its colour in a prompt. */
const STATUS_WORDS: Record<string, [Health, StatusColour]> = {
  ok: ["ok", "green"],
  yes: ["ok", "cyan"],
  running: ["ok", "cyan"],
  secure: ["ok", "cyan"],
  clean: ["ok", "green"],
  warn: ["warn", "yellow"],
  error: ["error", "red"],
  missing: ["error", "red"],
  wrong: ["error", "cyan"],
  stopped: ["error", "cyan"],
  paused: ["error", "cyan"],
  insecure: ["error", "cyan"],
  reloading: ["error", "cyan"],
  dirty: ["error", "red"],
  down: ["error", "red"],
};

export const GLYPHS: Record<Health, { text: string; entity: string }> = {
  ok: { text: "✅", entity: "&#x2705;" },
  // Two cells wide in every terminal, unlike the warning sign, and a shape of its own.
  warn: { text: "🔶", entity: "&#x1F536;" },
  error: { text: "🚨", entity: "&#x1F6A8;" },
};

/** What a status word means; null for a word that we do not know. */
export function healthOf(status: string): Health | null {
  return ownValue(STATUS_WORDS, status.toLowerCase())?.[0] ?? null;
}

export function colourOf(status: string): StatusColour {
  return ownValue(STATUS_WORDS, status.toLowerCase())?.[1] ?? "cyan";
}

export function wordsFor(health: Health): string[] {
  return Object.keys(STATUS_WORDS).filter((word) => healthOf(word) === health);
}

/** Empty for an unknown word. */
export function glyphOf(status: string, form: "text" | "entity" = "text"): string {
  const health = healthOf(status);
  return health ? GLYPHS[health][form] : "";
}
