import { extname } from "../../runtime/path.ts";
import type { Language } from "../../runtime/programs/languages.ts";
import { shebangOf } from "../../runtime/programs/script.ts";

/** The endings that name a handler's language. Others, such as `.js`, describe what it prints. */
export const LANGUAGE_SUFFIXES = [".pl", ".ts", ".sh", ".bash", ".py", ".ps1", ".cmd", ".bat"];

/** `perl` and `ts` run with our helpers; a `program` is started as any script would be. */
export function languageOf(file: string): Language | "program" {
  const suffix = extname(file).toLowerCase();
  if (suffix === ".pl") return "perl";
  if (shebangOf(file)) return "program";
  if (suffix === ".ts") return "ts";
  return LANGUAGE_SUFFIXES.includes(suffix) ? "program" : "perl";
}
