import { isFolder } from "../../../runtime/files/read.ts";
import { join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { activeLanguage, installation, PROGRAMS, toolRow } from "../facts/languages.ts";
import { findInstalled } from "../facts/macos.ts";
import { type Language, LANGUAGES } from "../facts/project.ts";
import { copiesOnPath } from "../facts/search-path.ts";
import { findTool } from "../facts/tools.ts";
import { isInRange } from "../facts/versions.ts";
import type { Scan } from "../scan.ts";
import { row, type Section } from "../section.ts";

/** The month by which the makers' fixes had ended, or will have, for a range of versions. */
const ENDS: Record<Language, Record<string, string>> = {
  Python: {
    "<3.9": "2024-10",
    "3.9": "2025-10",
    "3.10": "2026-10",
    "3.11": "2027-10",
    "3.12": "2028-10",
    "3.13": "2029-10",
    "3.14": "2030-10",
  },
  Node: {
    "<20 || 21": "2025-04",
    "23": "2025-06",
    "20": "2026-04",
    "25": "2026-06",
    "22": "2027-04",
    "24": "2028-04",
  },
  Deno: { "<2": "2024-10", ">=2 <2.9": "2026-06" },
  Go: { "<1.23": "2025-02", "1.23": "2025-08", "1.24": "2026-02", "1.25": "2026-08" },
  // Only the newest Rust is ever supported, which is no news to anyone.
  Rust: {},
  Java: { "<8 || 9 - 10 || 12 - 16 || 18 - 20 || 22 - 24": "2025-09", "26": "2026-09" },
  Perl: { "<5.36": "2024-05", "5.36": "2025-05", "5.38": "2026-07" },
};

/** The month, if it has passed. */
export function endOfLife(language: Language, version: string, today = new Date()): string | null {
  const end = Object.entries(ENDS[language]).find(([range]) => isInRange(version, range))?.[1];
  return end && end < today.toISOString().slice(0, 7) ? end : null;
}

const PACKAGE_MANAGERS =
  "pip uv poetry hatch pipenv pdm conda npm pnpm yarn bun cargo mvn gradle cpanm";
const BUILD_TOOLS = "gcc g++ clang make cmake ninja pkg-config";

/** Some are shell functions, which only their folders give away. */
const VERSION_MANAGERS = {
  pyenv: ".pyenv",
  nvm: ".nvm",
  fnm: ".fnm",
  volta: ".volta",
  asdf: ".asdf",
  mise: ".local/share/mise",
  rustup: ".rustup",
  sdkman: ".sdkman",
  plenv: ".plenv",
  perlbrew: "perl5/perlbrew",
};

function languageRows(scan: Scan) {
  return Promise.all(
    LANGUAGES.map(async (name) => toolRow(name, await activeLanguage(scan, name))),
  );
}

function toolRows(names: string) {
  return (scan: Scan) =>
    Promise.all(names.split(" ").map(async (name) => toolRow(name, await findTool(scan, name))));
}

function managerRows({ env, runtime }: Scan) {
  return Object.entries(VERSION_MANAGERS).flatMap(([name, folder]) => {
    const place = findProgram(name, env) ?? [join(runtime.home, folder)].find(isFolder);
    return place ? row(name, place) : [];
  });
}

function installationRows(scan: Scan) {
  const paths = LANGUAGES.flatMap((language) => copiesOnPath(scan, PROGRAMS[language][0]));
  return Promise.all(paths.map(async (path) => {
    const tool = await installation(scan, path);
    return { ...toolRow(path, tool), note: tool.problem };
  }));
}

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

export default {
  name: "runtimes",
  title: "Runtimes",
  tier: "minimal",
  groups: [
    { title: "Languages", rows: languageRows },
    { title: "Package managers", rows: toolRows(PACKAGE_MANAGERS) },
    { title: "Build tools", tier: "standard", rows: toolRows(BUILD_TOOLS) },
    { title: "Version managers", rows: managerRows },
    { title: "Installations on PATH", tier: "full", rows: installationRows },
  ],
  insights: {
    "no-compiler": {
      severity: "warn",
      title: "Native build tools are missing, so packages with C code will not install",
      fix: "Install build-essential (Debian, Ubuntu), or run xcode-select --install (macOS).",
      evidence: (scan) =>
        Object.entries(NATIVE_TOOLS)
          .filter(([, names]) => !names.some((name) => findInstalled(scan, name)))
          .map(([tool, names]) => `No ${tool} on PATH; looked for ${names.join(", ")}`),
    },
    "unsupported-version": {
      severity: "warn",
      title: "A runtime no longer gets fixes from its makers",
      fix: "Move to a supported release, unless your system's vendor still patches this one.",
      evidence: unsupported,
    },
  },
} satisfies Section;
