// The entities that a document declares for itself. Nothing outside the document is ever read.
import { MAX_DEPTH, MAX_EXPANSION } from "../limits.ts";

const DECLARATION = /<!--[^]*?-->|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;
const CHARACTER = /&#(?:x([\da-fA-F]+)|(\d+));/g;
const REFERENCE = /&(?:#\w+|([^\s&;]+));/g;
const LAST_CODE_POINT = 0x10ffff;

type Fail = (problem: string) => never;

function withCharacters(text: string, fail: Fail): string {
  return text.replace(CHARACTER, (reference, hex?: string, decimal?: string) => {
    const code = hex ? parseInt(hex, 16) : Number(decimal);
    return code <= LAST_CODE_POINT ? String.fromCodePoint(code) : fail(`${reference} is too high`);
  });
}

/** Adds a DOCTYPE's entities to the parser's `table`. Each is expanded when it is first used. */
export function declareEntities(table: Record<string, string>, doctype: string, fail: Fail): void {
  const expanded = new Map<string, string>();
  const expanding = new Set<string>();
  let charactersAdded = 0;

  function expand(name: string, written: string | undefined): string {
    if (written === undefined) fail(`&${name}; is an external entity, and those are never read`);
    if (expanding.has(name)) fail(`the entity &${name}; refers to itself`);
    if (expanding.size > MAX_DEPTH) fail(`entities nest past ${MAX_DEPTH} levels`);
    const replacement = withCharacters(written, fail);
    if (replacement.includes("<")) {
      fail(`the entity &${name}; holds markup, which is not supported`);
    }
    expanding.add(name);
    const text = replacement.replace(REFERENCE, (reference, inner?: string) => {
      if (inner === undefined) return withCharacters(reference, fail);
      return table[inner] ?? fail(`the entity ${reference} is not declared`);
    });
    expanding.delete(name);
    expanded.set(name, text);
    return text;
  }

  function use(name: string, written: string | undefined): string {
    const text = expanded.get(name) ?? expand(name, written);
    charactersAdded += text.length;
    if (charactersAdded <= MAX_EXPANSION) return text;
    return fail(`entities expand past the limit of ${MAX_EXPANSION} characters`);
  }

  for (const [, name, doubleQuoted, singleQuoted] of doctype.matchAll(DECLARATION)) {
    if (name === undefined || name in table) continue;
    Object.defineProperty(table, name, { get: () => use(name, doubleQuoted ?? singleQuoted) });
  }
}
