import { ownValue } from "../json.ts";

export type Language = "ts" | "perl";

/** What a page's `LANG` or a collector's `lang` may say. Unmarked code is Perl. */
const LANGUAGE_NAMES: Record<string, Language> = {
  "": "perl",
  perl: "perl",
  pl: "perl",
  ts: "ts",
  typescript: "ts",
};

/** Undefined for a name that we do not know. */
export function languageNamed(name: string | null | undefined): Language | undefined {
  return ownValue(LANGUAGE_NAMES, name?.toLowerCase() ?? "");
}
