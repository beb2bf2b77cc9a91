import type { Language } from "../facts/project.ts";
import { isInRange } from "../facts/versions.ts";

/** The month by which the makers' fixes had ended, or will have, for a range of versions. */
const ENDS: Record<Language, Record<string, string>> = {
  Python: {
    "<3.9": "2024-10",
    "3.9": "2025-10",
    "3.10": "2026-10",
    "3.11": "2027-10",
    "3.12": "2028-10",
    "3.13": "2029-10",
    "3.14": "2030-10",
  },
  Node: {
    "<20 || 21": "2025-04",
    "23": "2025-06",
    "20": "2026-04",
    "25": "2026-06",
    "22": "2027-04",
    "24": "2028-04",
  },
  Deno: { "<2": "2024-10", ">=2 <2.9": "2026-06" },
  Go: { "<1.23": "2025-02", "1.23": "2025-08", "1.24": "2026-02", "1.25": "2026-08" },
  // Only the newest Rust is ever supported, which is no news to anyone.
  Rust: {},
  Java: { "<8 || 9 - 10 || 12 - 16 || 18 - 20 || 22 - 24": "2025-09", "26": "2026-09" },
  Perl: { "<5.36": "2024-05", "5.36": "2025-05", "5.38": "2026-07" },
};

/** The month, if it has passed. */
export function endOfLife(language: Language, version: string, today = new Date()): string | null {
  const end = Object.entries(ENDS[language]).find(([range]) => isInRange(version, range))?.[1];
  return end && end < today.toISOString().slice(0, 7) ? end : null;
}
