// How a Python project runs its programs: through uv, Poetry and the like, or from its own venv.
import { isInIndex } from "../../runtime/git/private-files.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Folder } from "./folder.ts";

export const PYTHON_LOCKS: Record<string, string> = {
  "uv.lock": "uv",
  "poetry.lock": "poetry",
  "pdm.lock": "pdm",
  "Pipfile.lock": "pipenv",
};

/** Those for development come first, since they usually include the others. */
export const REQUIREMENTS_FILES = [
  "requirements/local.txt",
  "requirements/dev.txt",
  "requirements/development.txt",
  "requirements.txt",
  "requirements/base.txt",
];
export const PYTHON_MANIFESTS = ["pyproject.toml", "Pipfile", "setup.py", ...REQUIREMENTS_FILES];

const VENV_NAMES = [".venv", "venv", "env"];
const IS_WINDOWS = Deno.build.os === "windows";
export const VENV_PROGRAMS = IS_WINDOWS ? "Scripts" : "bin";
export const SYSTEM_PYTHON = IS_WINDOWS ? "python" : "python3";

function managerIn(folder: Folder): string | undefined {
  const lock = folder.first(...Object.keys(PYTHON_LOCKS));
  if (lock) return PYTHON_LOCKS[lock];
  if (folder.has("Pipfile")) return "pipenv";
  return /^\[tool\.(poetry|uv|pdm)[.\]]/m.exec(folder.text("pyproject.toml"))?.[1];
}

export function pythonManagerOf(folder: Folder): string | undefined {
  return folder.upwards.map(managerIn).find(Boolean);
}

const committed = new WeakMap<Folder, boolean>();

/** One that came with the clone was made for another machine's Python. */
function isCommitted(venv: Folder): boolean {
  return committed.getOrInsertComputed(
    venv,
    () =>
      !venv.has(".gitignore") && venv.text("pyvenv.cfg").includes("include-system-site-packages") &&
      isInIndex(venv.at("pyvenv.cfg")),
  );
}

/** The nearest virtual environment of the project. */
export function venvOf(folder: Folder): Folder | undefined {
  return folder.upwards.flatMap((place) =>
    VENV_NAMES.filter((name) =>
      place.first(`${name}/pyvenv.cfg`, `${name}/${VENV_PROGRAMS}/python`)
    )
      .map((name) => place.below(name))
  ).find((venv) => !isCommitted(venv));
}

/** Where a new one goes. */
export function newVenvIn(folder: Folder): Folder {
  const all = VENV_NAMES.map((name) => folder.below(name));
  return all.find((venv) => !isCommitted(venv)) ?? all[0];
}

/** Shell text that starts `python`, or a program that a package installs, in `folder`. */
export function pythonProgram(folder: Folder, program: string): string {
  const manager = pythonManagerOf(folder);
  if (manager) return `${manager} run ${program}`;
  const venv = venvOf(folder);
  if (venv) return quoteForSh(`${venv.from(folder)}/${VENV_PROGRAMS}/${program}`);
  return program === "python" ? SYSTEM_PYTHON : `${SYSTEM_PYTHON} -m ${program}`;
}

/** The text of the nearest files that list what the project depends on. */
export function pythonDependencies(folder: Folder): string {
  return folder.upwards.find((it) => it.first(...PYTHON_MANIFESTS))?.text(...PYTHON_MANIFESTS) ??
    "";
}
