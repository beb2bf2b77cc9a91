export type Health = "ok" | "error";

export const STATUS_WORDS: Record<Health, string[]> = {
  ok: ["ok", "yes", "running", "secure", "clean"],
  error: [
    "error",
    "missing",
    "wrong",
    "stopped",
    "paused",
    "insecure",
    "reloading",
    "dirty",
    "down",
  ],
};

export const GLYPHS: Record<Health, { text: string; entity: string }> = {
  ok: { text: "✅", entity: "&#x2705;" },
  error: { text: "🚨", entity: "&#x1F6A8;" },
};

/** What a status word means; null for a word that we do not know. */
export function healthOf(status: string): Health | null {
  const word = status.toLowerCase();
  if (STATUS_WORDS.ok.includes(word)) return "ok";
  return STATUS_WORDS.error.includes(word) ? "error" : null;
}

/** Empty for an unknown word. */
export function glyphOf(status: string, form: "text" | "entity" = "text"): string {
  const health = healthOf(status);
  return health ? GLYPHS[health][form] : "";
}
