// SQL that the workspace asks about before it runs it, or does not store. It uses no Deno API.
import { splitScript, statementWords } from "./split.ts";
import type { Driver, Statement } from "./types.ts";

/** These may name a change, but make none. */
const ONLY_NAMES = ["grant", "revoke", "show", "pragma", "vacuum", "prepare", "comment", "help"];
const DEFINITIONS = ["trigger", "function", "procedure", "rule", "policy", "publication"];
const EXPLAINS = ["explain", "describe", "desc"];
const BEFORE_STATEMENT = [";", "begin", "atomic", "then", "else", "loop", "do", "repeat"];
/** As in ON DELETE CASCADE, FOR UPDATE, ON DUPLICATE KEY UPDATE and ON COMMIT DROP. */
const BEFORE_OTHER_MEANING = ["on", "for", "key", "commit", "."];
/** MySQL runs what such a comment holds. */
const CODE_COMMENT = /^\/\*m?!\d*([^]*?)(?:\*\/)?$/;
const DOLLAR_QUOTED = /^(\$[^$]*\$)([^]*)\1$/;

function wordsOf(text: string, driver: Driver): string[] {
  return [...statementWords(text, driver)].flatMap((word) => {
    const code = CODE_COMMENT.exec(word)?.[1];
    return code === undefined ? word : [...statementWords(code, driver)];
  });
}

/** Whether the clause that starts at `start` has a WHERE of its own, not only one in a subquery. */
function hasWhere(words: string[], start: number): boolean {
  let depth = 0;
  for (let at = start; at < words.length && depth >= 0 && words[at] !== ";"; at++) {
    if (words[at] === "(") depth++;
    if (words[at] === ")") depth--;
    if (words[at] === "where" && depth === 0) return true;
  }
  return false;
}

/** Looks at every depth, since a change can stand in a WITH, a COPY, a block or an EXPLAIN. */
function holdsDestruction(words: string[]): boolean {
  return words.some((word, at) => {
    const [before = ";", after] = [words[at - 1], words[at + 1]];
    if (BEFORE_OTHER_MEANING.includes(before)) return false;
    switch (word) {
      case "drop":
      case "execute":
        return true;
      case "call":
        return BEFORE_STATEMENT.includes(before);
      case "truncate":
        return after !== "(";
      case "replace":
        return before === "or" && words[at - 2] === "create" &&
          ["table", "database", "schema"].includes(after);
      case "update":
        // With no table, it belongs to an upsert or a MERGE, which says what rows it is for.
        return after !== "set" && words.includes("set", at) && !hasWhere(words, at);
      default:
        return word === "delete" && !hasWhere(words, at);
    }
  });
}

/** A body that we cannot read may do anything. */
function blockDestroys(words: string[]): boolean {
  const [body, ...rest] = words.filter((word) => !["do", "language", "plpgsql"].includes(word));
  const code = rest.length === 0 ? DOLLAR_QUOTED.exec(body)?.[2] : undefined;
  return code === undefined || holdsDestruction(wordsOf(code, "postgres"));
}

function isDestructive(words: string[], driver: Driver): boolean {
  const [first, second] = words;
  if (ONLY_NAMES.includes(first) || (first === "alter" && second === "default")) return false;
  if (EXPLAINS.includes(first) && !words.some((word) => /^analy[sz]e$/.test(word))) return false;
  if (first === "do" && driver === "postgres") return blockDestroys(words);
  if (first === "set" && second === "statement" && words.includes("for")) {
    return isDestructive(words.slice(words.indexOf("for") + 1), driver);
  }
  const created = first === "create" &&
    words.find((word) => [...DEFINITIONS, "table", "view", "event"].includes(word));
  return !(created && DEFINITIONS.includes(created)) && holdsDestruction(words);
}

/**
 * Each statement that runs a DROP, a TRUNCATE, or an UPDATE or DELETE with no WHERE, and each that
 * runs code which is not in its text, as CALL and EXECUTE do.
 */
export function destructiveStatements(script: string, driver: Driver): Statement[] {
  return splitScript(script, driver)
    .filter(({ text }) => isDestructive(wordsOf(text, driver), driver));
}

/** A flag, as in `must_reset_password = 1`, is no password. */
const SETS_PASSWORD =
  /\bidentified\s+(by|with|via)\b|\bset\s+password\b|password\s*(=(?!\s*([01]|true|false|null)(?![^\s,;)]))|\(|e?['$"])/i;

/** Such a script is left out of everything that is stored unasked. */
export function mayHoldPassword(sql: string): boolean {
  return SETS_PASSWORD.test(sql);
}
