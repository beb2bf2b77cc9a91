export interface Position {
  line?: number;
  column?: number;
}

/** Splits `name:3` and `name:3:4`, also with the text that compilers and grep print after them. */
export function splitPosition(word: string): { name: string; position: Position } {
  const match = /^(.+?):(\d+)(?::(\d+))?(?::.*)?$/s.exec(word);
  if (!match) return { name: word, position: {} };
  const [, name, line, column] = match;
  return { name, position: { line: Number(line), column: column ? Number(column) : undefined } };
}
