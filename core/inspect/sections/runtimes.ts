import { isFolder } from "../../../runtime/files/read.ts";
import { join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { activeLanguage, installation, PROGRAMS } from "../facts/languages.ts";
import { LANGUAGES } from "../facts/project.ts";
import { copiesOnPath } from "../facts/search-path.ts";
import { toolRow } from "../facts/tool.ts";
import { findTool } from "../facts/tools.ts";
import { runtimeInsights } from "../insights/runtimes.ts";
import type { Scan } from "../scan.ts";
import { row, type Section } from "../section.ts";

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
  insights: runtimeInsights,
} satisfies Section;
