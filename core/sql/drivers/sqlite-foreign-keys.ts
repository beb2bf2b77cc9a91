// With foreign keys on, DROP TABLE first deletes every row, which cascades to the child tables. The
// usual way to rebuild a table (copy, drop, rename) would empty them. So they are off for a drop.
import type { DatabaseSync } from "node:sqlite";
import { messageOf } from "../../../runtime/errors.ts";
import { countRows } from "../cells.ts";
import { statementWords } from "../split.ts";
import type { Statement } from "../types.ts";

const DROPS_TABLE = /^drop table /;
const BEGINS = /^(begin|savepoint)\b/;
const ENDS = /^(commit|end|rollback( transaction)?$)/;
const SETS_PRAGMA = /^pragma (\S+ \. )?foreign_keys [=(]/;

/** Enough to tell what kind of statement it is. */
const OPENING_WORDS = 5;

const BROKEN_REFERENCES =
  'SELECT "table", parent, count(*) AS n FROM pragma_foreign_key_check GROUP BY 1, 2';

export class ForeignKeyGuard {
  private readonly openings: string[];
  /** False for a script that drops nothing, or that sets the pragma itself. */
  private readonly isNeeded: boolean;
  private readonly brokenBefore: string[];
  private position = 0;

  constructor(private readonly database: DatabaseSync, statements: Statement[]) {
    this.openings = statements.map(({ text }) =>
      statementWords(text, "sqlite").take(OPENING_WORDS).toArray().join(" ")
    );
    const has = (pattern: RegExp) => this.openings.some((opening) => pattern.test(opening));
    this.isNeeded = has(DROPS_TABLE) && !has(SETS_PRAGMA);
    this.brokenBefore = this.isNeeded ? this.brokenReferences() : [];
  }

  /** The pragma cannot change inside a transaction, so it is off for the whole of one that drops. */
  beforeNextStatement(): void {
    const position = this.position++;
    if (!this.isNeeded || this.database.isTransaction) return;
    const opening = this.openings[position];
    const drops = BEGINS.test(opening) ? this.dropsBeforeEnd(position) : DROPS_TABLE.test(opening);
    this.database.exec(`PRAGMA foreign_keys = ${drops ? "OFF" : "ON"}`);
  }

  /** Call this after the last statement. It rolls back a transaction that is still open. */
  newlyBrokenReferences(): string[] {
    if (!this.isNeeded) return [];
    if (this.database.isTransaction) this.database.exec("ROLLBACK");
    return this.brokenReferences().filter((message) => !this.brokenBefore.includes(message));
  }

  private dropsBeforeEnd(start: number): boolean {
    for (let at = start; at < this.openings.length && !ENDS.test(this.openings[at]); at++) {
      if (DROPS_TABLE.test(this.openings[at])) return true;
    }
    return false;
  }

  private brokenReferences(): string[] {
    try {
      return this.database.prepare(BROKEN_REFERENCES).all().map(({ table, parent, n }) => {
        return `Broken foreign key: ${table} has ${
          countRows(Number(n))
        } with no match in ${parent}.`;
      });
    } catch (error) {
      return [`Broken foreign key: ${messageOf(error)}`];
    }
  }
}
