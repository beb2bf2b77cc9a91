// The `{{$random…}}` family. Postman's own table makes them, and is loaded only when one is used.
import { GENERATED, type Generators } from "./tokens.ts";

const NEEDS_TABLE = /\{\{\s*\$random(?!Int\b|UUID\b)/;

/** The generators that these texts may need. */
export async function generatorsFor(texts: string[]): Promise<Generators> {
  if (!texts.some((text) => NEEDS_TABLE.test(text))) return GENERATED;
  const module = await import("postman-collection/lib/superstring/dynamic-variables.js");
  const table: Record<string, { generator(): unknown }> = module.default;
  const all = Object.entries(table).map(([name, entry]) => [name, () => String(entry.generator())]);
  return { ...Object.fromEntries(all), ...GENERATED };
}
