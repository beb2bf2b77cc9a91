// Which version of each language the project asks for.
import { dig } from "../../../runtime/json.ts";
import { realPath } from "../../../runtime/files/read.ts";
import { dirname, join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { readLossyText } from "../../../runtime/text/decode.ts";
import { fact, type Scan } from "../scan.ts";
import {
  type Language,
  LANGUAGES,
  projectJson,
  projectText,
  projectToml,
  textAt,
} from "./project.ts";
import { meetsPoetryConstraint, meetsSpecifier } from "./python-versions.ts";
import { dottedPerl, isInRange, pinnedJava } from "./versions.ts";

function configFolder({ env, runtime: { os, home } }: Scan): string {
  if (os === "darwin") return join(home, "Library", "Application Support");
  return (os === "windows" ? env.APPDATA : env.XDG_CONFIG_HOME) || join(home, ".config");
}

/** Go looks in the environment, then in what `go env -w` wrote, then in its own defaults. */
function toolchainSetting(scan: Scan): string {
  const { env } = scan;
  const root = env.GOROOT || dirname(dirname(realPath(findProgram("go", env) ?? "")));
  const files = [env.GOENV || join(configFolder(scan), "go", "env"), join(root, "go.env")];
  const saved = files.map((file) => /^GOTOOLCHAIN=(\S+)/m.exec(readLossyText(file) ?? "")?.[1]);
  return env.GOTOOLCHAIN || (saved.find(Boolean) ?? "auto");
}

/** Since 1.21, Go fetches the version that `go.mod` asks for, unless it is told not to. */
function meetsGoLine(version: string, wanted: string, scan: Scan): boolean {
  if (isInRange(version, wanted)) return true;
  if (!isInRange(version, ">=1.21")) return false;
  const setting = toolchainSetting(scan);
  const named = /^go([\d.]+)/.exec(setting)?.[1];
  return setting.endsWith("auto") || (named !== undefined && isInRange(named, wanted));
}

export interface Requirement {
  language: Language;
  /** A manifest sets bounds; a version file names the one to use. */
  kind: "manifest" | "version file";
  file: string;
  wanted: string;
  isMetBy(version: string): boolean;
}

interface VersionFile {
  language: Language;
  file: string;
  read(scan: Scan, file: string): string | undefined;
  meets?(version: string, wanted: string, scan: Scan): boolean;
}

type Reader = VersionFile["read"];

const inToml = (...keys: string[]): Reader => (scan, file) =>
  textAt(projectToml(scan, file), ...keys);
const inJson = (...keys: string[]): Reader => (scan, file) =>
  textAt(projectJson(scan, file), ...keys);
const matching = (pattern: RegExp): Reader => (scan, file) =>
  pattern.exec(projectText(scan, file))?.[1];

function atLeast(read: Reader, spell = (version: string) => version): Reader {
  return (scan, file) => {
    const least = read(scan, file);
    return least && `>=${spell(least)}`;
  };
}

const POM_RELEASE = /<(?:maven\.compiler\.(?:release|source)|java\.version)>\s*(?:1\.)?(\d+)/;
const GRADLE_RELEASE = /(?:JavaLanguageVersion\.of\(|JavaVersion\.VERSION_(?:1_)?)(\d+)/;
const CPANFILE_PERL = /^\s*requires\s+["']perl["']\s*(?:,|=>)\s*["']?(?:>=\s*)?(v?[\d._]+)/m;

const MANIFEST_SOURCES: VersionFile[] = [
  {
    language: "Python",
    file: "pyproject.toml",
    read: inToml("project", "requires-python"),
    meets: meetsSpecifier,
  },
  {
    language: "Python",
    file: "pyproject.toml",
    read: inToml("tool", "poetry", "dependencies", "python"),
    meets: meetsPoetryConstraint,
  },
  {
    language: "Python",
    file: "setup.cfg",
    read: matching(/^python_requires\s*=\s*(.+)/m),
    meets: meetsSpecifier,
  },
  { language: "Node", file: "package.json", read: inJson("engines", "node") },
  { language: "Deno", file: "package.json", read: inJson("engines", "deno") },
  {
    language: "Go",
    file: "go.mod",
    read: atLeast(matching(/^\s*go\s+([\d.]+)/m)),
    meets: meetsGoLine,
  },
  { language: "Rust", file: "Cargo.toml", read: atLeast(inToml("package", "rust-version")) },
  { language: "Java", file: "pom.xml", read: atLeast(matching(POM_RELEASE)) },
  { language: "Java", file: "build.gradle", read: atLeast(matching(GRADLE_RELEASE)) },
  { language: "Java", file: "build.gradle.kts", read: atLeast(matching(GRADLE_RELEASE)) },
  { language: "Perl", file: "cpanfile", read: atLeast(matching(CPANFILE_PERL), dottedPerl) },
];

const firstWord = matching(/^\s*([^\s#[]\S*)\s*(?:#.*)?$/m);

const OWN_FILES: Record<Language, string[]> = {
  Python: [".python-version"],
  Node: [".nvmrc", ".node-version"],
  Deno: [".dvmrc"],
  Go: [".go-version"],
  Rust: ["rust-toolchain"],
  Java: [".java-version"],
  Perl: [".perl-version"],
};

const PLUGIN_NAMES: Partial<Record<Language, string>> = { Node: "node(?:js)?", Go: "go(?:lang)?" };

function versionFilesOf(language: Language): VersionFile[] {
  const name = language.toLowerCase();
  const toolLine = new RegExp(`^\\s*${PLUGIN_NAMES[language] ?? name}[ \\t]+(\\S+)`, "m");
  const inMise: Reader = (scan, file) => {
    const [tool] = [dig(projectToml(scan, file), "tools", name)].flat();
    return textAt(tool) ?? textAt(tool, "version");
  };
  return [
    ...OWN_FILES[language].map((file) => ({ language, file, read: firstWord })),
    { language, file: ".tool-versions", read: matching(toolLine) },
    ...["mise.toml", ".mise.toml"].map((file) => ({ language, file, read: inMise })),
  ];
}

const VERSION_FILE_SOURCES: VersionFile[] = [
  ...LANGUAGES.flatMap(versionFilesOf),
  { language: "Rust", file: "rust-toolchain.toml", read: inToml("toolchain", "channel") },
  { language: "Java", file: ".sdkmanrc", read: matching(/^\s*java\s*=\s*(\S+)/m) },
];

/** `v20`, `temurin-21.0.2+13` and `3.12` name versions; `lts/iron`, `stable` and `my-env2` do not. */
function meetsPin(language: Language, version: string, pin: string): boolean {
  const numbers = language === "Java"
    ? pinnedJava(pin)
    : /^(?:v|go|c?python-|perl-)?(\d+(?:\.\d+){0,2})/.exec(pin)?.[1];
  return !numbers || isInRange(version, numbers);
}

/** A file that cannot be read is named in `errors`, and costs no other file its say. */
export const requirements = fact((scan) => {
  const found: Requirement[] = [];
  const errors = new Map<string, unknown>();
  for (const source of [...MANIFEST_SOURCES, ...VERSION_FILE_SOURCES]) {
    const { language, file, meets = isInRange } = source;
    try {
      const wanted = source.read(scan, file)?.trim();
      if (!wanted) continue;
      const kind = MANIFEST_SOURCES.includes(source) ? "manifest" : "version file";
      const isMetBy = (version: string) =>
        kind === "manifest" ? meets(version, wanted, scan) : meetsPin(language, version, wanted);
      found.push({ language, kind, file, wanted, isMetBy });
    } catch (error) {
      errors.set(file, error);
    }
  }
  return { found, errors };
});
