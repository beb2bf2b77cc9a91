// The program that runs each language here, and its version.
import { findProgram } from "../../../runtime/programs/find.ts";
import { fact, type Scan } from "../scan.ts";
import { isTrusted, type Language, projectFile, projectText } from "./project.ts";
import { askVersion, type Tool } from "./tool.ts";

export const PROGRAMS: Record<Language, string[]> = {
  Python: ["python3", "python"],
  Node: ["node"],
  Deno: ["deno"],
  Go: ["go"],
  Rust: ["rustc"],
  Java: ["java"],
  Perl: ["perl"],
};

export function languageProgram({ env }: Scan, language: Language): string | null {
  return PROGRAMS[language].map((name) => findProgram(name, env)).find(Boolean) ?? null;
}

const SELECTING_FILES = [
  ".tool-versions",
  "rust-toolchain.toml",
  "rust-toolchain",
  ".python-version",
];
const NAMES_A_PATH = /path["']?\s*[:=]|\.\.\/|\\/;

/**
 * Version managers choose by the current folder, so languages are asked there. But a version file
 * can name a program by its path, and a clone must not get one run that way.
 */
export const languageFolder = fact(async (scan) => {
  for (const name of SELECTING_FILES) {
    const isRisky = NAMES_A_PATH.test(projectText(scan, name));
    if (isRisky && !await isTrusted(scan, projectFile(scan, name)!)) return scan.runtime.home;
  }
  return scan.runtime.cwd;
});

const asked = fact(() => new Map<string, Promise<Tool>>());

/** One copy of a language's program. */
export function installation(scan: Scan, path: string): Promise<Tool> {
  const tool = asked(scan).get(path) ??
    languageFolder(scan).then((cwd) => askVersion(scan, path, cwd));
  asked(scan).set(path, tool);
  return tool;
}

export async function activeLanguage(scan: Scan, language: Language): Promise<Tool | null> {
  const path = languageProgram(scan, language);
  return path ? await installation(scan, path) : null;
}
