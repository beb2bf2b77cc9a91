// Chooses the project's folder and its own files as Compose does. Compose stops looking for files
// once it is given a `-f`, which we must give it to add ours.
import { loadEnvFiles } from "../../runtime/env/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFile, isFolder, realPath } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import {
  ancestors,
  delimiter,
  dirname,
  isAbsolute,
  isInside,
  join,
  resolve,
} from "../../runtime/path.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { BASE_NAMES } from "./identity.ts";
import type { ComposeRequest } from "./request.ts";

/** In Compose's order of preference. */
const OVERRIDE_NAMES = [
  "compose.override.yml",
  "compose.override.yaml",
  "docker-compose.override.yml",
  "docker-compose.override.yaml",
];

/** Standard input, or an address such as `oci://…`. */
const NOT_A_PATH = /^(?:-$|[a-z][\w+]+:\/\/|git@)/;

export interface ComposeProject {
  root: string;
  /** A named file stays even if it is missing, so that Compose reports it. */
  files: string[];
  /** Those named by `--env-file`. */
  envFiles: string[];
}

function existingFolder(runtime: Runtime, given: string, flag: string): string {
  const folder = userPath(runtime, given);
  if (isFolder(folder)) return realPath(folder);
  throw new UserError(`There is no project folder ${folder}.`, `Check the value of ${flag}.`);
}

function givenFolder(runtime: Runtime, { project, projectDirectory }: ComposeRequest) {
  if (projectDirectory) return existingFolder(runtime, projectDirectory, "--project-directory");
  return project.length > 0 ? existingFolder(runtime, project.at(-1)!, "--project") : undefined;
}

function firstIn(folder: string, names: string[]): string[] {
  return names.map((name) => join(folder, name)).filter(isFile).slice(0, 1);
}

function nearestProject({ cwd, gitRoot }: Runtime): string {
  const folders = ancestors(cwd).filter((folder) => !gitRoot || isInside(gitRoot, folder));
  return folders.find((folder) => firstIn(folder, BASE_NAMES).length > 0) ?? gitRoot ?? cwd;
}

/** Compose reads these files itself, trusted or not. Loading them passively runs no code. */
async function composeDotEnv(runtime: Runtime, paths: string[]): Promise<Env> {
  const base = { ...runtime, env: runtime.callerEnv, passive: true };
  const files = paths.filter(isFile).map((path) => ({ path, approved: false }));
  return (await loadEnvFiles(base, files, true)).env;
}

/** The files in `COMPOSE_FILE`. As in Compose, the caller's value beats that of a `.env`. */
async function filesFromEnv(runtime: Runtime, start: string, envFiles: string[], configured: Env) {
  const dotEnv = await composeDotEnv(
    runtime,
    envFiles.length > 0 ? envFiles : [join(start, ".env")],
  );
  const env = { ...runtime.env, ...dotEnv, ...configured, ...runtime.callerEnv };
  const names = env.COMPOSE_FILE?.split(env.COMPOSE_PATH_SEPARATOR || delimiter).filter(Boolean);
  // The value may come from the `.env` of a folder above, and then its paths start there.
  const setIn = runtime.envHistory.findLast(({ key }) => key === "COMPOSE_FILE")?.file;
  const isInherited = setIn && !dotEnv.COMPOSE_FILE && !configured.COMPOSE_FILE;
  const folder = isInherited && isInside(dirname(setIn), start) ? dirname(setIn) : start;
  return absolute(folder, names ?? []);
}

function absolute(folder: string, names: string[]): string[] {
  return names.map((name) => NOT_A_PATH.test(name) ? name : resolve(folder, name));
}

/** `configured` holds the variables that the config adds to the run. */
export async function findProject(
  runtime: Runtime,
  request: ComposeRequest,
  configured: Env,
): Promise<ComposeProject> {
  const given = givenFolder(runtime, request);
  // `--project` stands for changing to that folder first.
  const start = request.projectDirectory ? runtime.cwd : given ?? runtime.cwd;
  const envFiles = absolute(start, request.envFiles);
  const named = request.files.length > 0
    ? absolute(start, request.files)
    : await filesFromEnv(runtime, start, envFiles, configured);
  if (named.length > 0) {
    const first = named.find(isAbsolute);
    const root = given ?? (first && isFile(first) ? dirname(first) : start);
    return { root, files: named, envFiles };
  }
  const root = given ?? nearestProject(runtime);
  const base = firstIn(root, BASE_NAMES);
  const override = base.length > 0 ? firstIn(root, OVERRIDE_NAMES) : [];
  return { root, files: [...base, ...override], envFiles };
}
