// SQL that the workspace asks about before it runs it, or does not store. It uses no Deno API.
import { splitScript, statementWords } from "./split.ts";
import type { Driver, Statement } from "./types.ts";

/** Whether the clause that starts at `start` has a WHERE of its own, not only one in a subquery. */
function hasWhere(words: string[], start: number): boolean {
  let depth = 0;
  for (let at = start; at < words.length && depth >= 0; at++) {
    if (words[at] === "(") depth++;
    if (words[at] === ")") depth--;
    if (words[at] === "where" && depth === 0) return true;
  }
  return false;
}

function isDestructive(words: string[]): boolean {
  const [first] = words;
  if (first === "drop" || first === "truncate") return true;
  if (first === "alter") return words.includes("drop");
  return words.some((word, at) => {
    // After WITH, a change can stand inside brackets or right behind them.
    const startsClause = at === 0 || (first === "with" && "()".includes(words[at - 1]));
    return startsClause && (word === "update" || word === "delete") && !hasWhere(words, at);
  });
}

/** Each DROP and TRUNCATE, and each UPDATE or DELETE with no WHERE. */
export function destructiveStatements(script: string, driver: Driver): Statement[] {
  return splitScript(script, driver).filter(({ text }) =>
    isDestructive([...statementWords(text, driver)])
  );
}

const SETS_PASSWORD =
  /\bidentified\s+(by|with|via)\b|\bset\s+password\b|password\s*(=|\(|e?['$"])/i;

/** Such a script is left out of everything that is kept unasked. */
export function mayHoldPassword(sql: string): boolean {
  return SETS_PASSWORD.test(sql);
}
