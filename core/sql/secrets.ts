const SETS_PASSWORD =
  /\bidentified\s+(by|with|via)\b|\bset\s+password\b|password\s*(=|\(|e?['$"])/i;

/** Such a script is left out of everything that is kept unasked. It uses no Deno API. */
export function mayHoldPassword(sql: string): boolean {
  return SETS_PASSWORD.test(sql);
}
