import { activeLanguage } from "../facts/languages.ts";
import { findInstalled } from "../facts/macos.ts";
import { LANGUAGES } from "../facts/project.ts";
import type { Scan } from "../scan.ts";
import type { Insight } from "../section.ts";
import { endOfLife } from "./end-of-life.ts";

const NATIVE_TOOLS = {
  "C compiler": ["cc", "gcc", "clang", "cl"],
  "make program": ["make", "gmake", "nmake"],
};

async function unsupported(scan: Scan): Promise<string[]> {
  const tools = await Promise.all(LANGUAGES.map((language) => activeLanguage(scan, language)));
  return LANGUAGES.flatMap((language, at) => {
    const { version, path } = tools[at] ?? {};
    const end = version && endOfLife(language, version);
    return end ? `${language} ${version} (${path}): support had ended by ${end}` : [];
  });
}

export const runtimeInsights: Insight[] = [
  {
    id: "no-compiler",
    severity: "warn",
    title: "Native build tools are missing, so packages with C code will not install",
    fix: "Install build-essential (Debian, Ubuntu), or run xcode-select --install (macOS).",
    evidence: (scan) =>
      Object.entries(NATIVE_TOOLS)
        .filter(([, names]) => !names.some((name) => findInstalled(scan, name)))
        .map(([tool, names]) => `No ${tool} on PATH; looked for ${names.join(", ")}`),
  },
  {
    id: "unsupported-version",
    severity: "warn",
    title: "A runtime no longer gets fixes from its makers",
    fix: "Move to a supported release, unless your system's vendor still patches this one.",
    evidence: unsupported,
  },
];
