import { configSources } from "../../../runtime/config/sources.ts";
import { isFile } from "../../../runtime/files/read.ts";
import { basename } from "../../../runtime/path.ts";
import { envResults } from "../facts/env-schema.ts";
import { expectedManagers, LOCKFILES } from "../facts/managers.ts";
import {
  entriesAt,
  LANGUAGES,
  MANIFESTS,
  project,
  projectFile,
  projectJson,
  projectToml,
  usesLanguage,
} from "../facts/project.ts";
import { requirements } from "../facts/requirements.ts";
import { projectInsights } from "../insights/project.ts";
import type { Scan } from "../scan.ts";
import { errorRow, listRow, row, type Section } from "../section.ts";

const TOOL_FILES = {
  Build: "Makefile CMakeLists.txt meson.build Taskfile.yml justfile tsconfig.json vite.config.ts " +
    "vite.config.js webpack.config.js Dockerfile compose.yaml docker-compose.yml",
  Test: "pytest.ini tox.ini noxfile.py jest.config.js jest.config.ts vitest.config.ts " +
    "playwright.config.ts .proverc",
  Lint: "ruff.toml .flake8 mypy.ini eslint.config.js eslint.config.mjs biome.json .prettierrc " +
    ".golangci.yml clippy.toml checkstyle.xml .perlcriticrc .pre-commit-config.yaml",
};

function present(scan: Scan, names: string[]): string[] {
  return names.filter((name) => projectFile(scan, name));
}

function outlineRows(scan: Scan) {
  return [
    row("Folder", project(scan).root ?? "no project here"),
    listRow("Languages", LANGUAGES.filter((language) => usesLanguage(scan, language))),
    listRow("Manifests", present(scan, Object.values(MANIFESTS).flat())),
    listRow("Lockfiles", present(scan, LOCKFILES)),
    ...Object.entries(TOOL_FILES).map(([job, names]) =>
      listRow(job, present(scan, names.split(" ")))
    ),
  ];
}

function toolRows(scan: Scan) {
  const keysAt = (value: unknown, key: string) => entriesAt(value, key).map(([name]) => name);
  return [
    listRow("Package managers", expectedManagers(scan)),
    listRow("Set up in pyproject.toml", keysAt(projectToml(scan, "pyproject.toml"), "tool")),
    listRow("Scripts in package.json", keysAt(projectJson(scan, "package.json"), "scripts")),
  ];
}

function requirementRows(scan: Scan) {
  const { found, errors } = requirements(scan);
  return [
    ...found.map(({ language, file, wanted }) =>
      row(`${language} in ${file}`, wanted, { kind: "version" })
    ),
    ...[...errors].map(([file, error]) => errorRow(file, error)),
  ];
}

const SCHEMA_STATUS = {
  ok: "pass",
  skip: "info",
  warn: "warn",
  missing: "fail",
  invalid: "fail",
} as const;

async function schemaRows(scan: Scan) {
  return (await envResults(scan)).map(({ name, status }) => {
    return row(name, status, { status: SCHEMA_STATUS[status] });
  });
}

function loadedFileRows({ runtime }: Scan) {
  const loaded = [...configSources(runtime), ...runtime.envFiles].map(({ path }) => path);
  return [
    ...loaded.filter(isFile).map((path) => row(basename(path), path)),
    ...runtime.leftOut.map(({ path }) =>
      row(basename(path), path, { note: "Left out: not trusted" })
    ),
  ];
}

export default {
  name: "project",
  title: "Project",
  tier: "minimal",
  groups: [
    { title: "Outline", rows: outlineRows },
    { title: "Tools", rows: toolRows },
    { title: "Versions wanted", rows: requirementRows },
    { title: "Env schema", rows: schemaRows },
    { title: "Loaded files", tier: "full", rows: loadedFileRows },
  ],
  insights: projectInsights,
} satisfies Section;
