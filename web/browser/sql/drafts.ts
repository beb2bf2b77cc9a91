// What is being written for each connection, kept for this browser tab.
import { mayHoldPassword } from "../../../core/sql/risks.ts";
import type { Drafts } from "../workspace/drafts.ts";

export interface Draft {
  sql: string;
  /** The saved query that the text came from, as it was then. */
  opened: { name: string; sql: string } | null;
}

export const NO_DRAFT: Draft = { sql: "", opened: null };

/** Closures rather than a class, so that Alpine does not watch the texts. */
export function draftsByProfile(drafts: Drafts) {
  const keyOf = (profile: string) => `sql-workspace:draft:${profile}`;
  /** Those that may hold a password, or that the browser had no room for. */
  const unstored = new Map<string, Draft>();
  addEventListener("beforeunload", (event) => {
    const isAtRisk = [...unstored.values()].some(({ sql, opened }) => sql && sql !== opened?.sql);
    if (isAtRisk) event.preventDefault();
  });
  return {
    recall(profile: string): Draft {
      const draft = unstored.get(profile) ?? drafts.recall<Draft | string>(keyOf(profile)) ?? "";
      return typeof draft === "string" ? { sql: draft, opened: null } : draft;
    },

    keep(profile: string, draft: Draft): void {
      const isSecret = [draft.sql, draft.opened?.sql ?? ""].some(mayHoldPassword);
      const stored = isSecret ? "" : draft.opened ? draft : draft.sql;
      if (drafts.keep(keyOf(profile), stored) && !isSecret) unstored.delete(profile);
      else unstored.set(profile, draft);
    },
  };
}
