// A project's tasks, and how to hand one to its own tool.
import { userCodeEnv } from "../../runtime/env/export.ts";
import { parseEnv } from "../../runtime/env/parse.ts";
import { attempt, UserError } from "../../runtime/errors.ts";
import { dirname, isInside, relative } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import type { Program } from "../../runtime/programs/spawn.ts";
import { portVariables } from "../../runtime/state/ports.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { composeProjectEnv } from "../docker/identity.ts";
import { currentFolder, type Folder } from "../manifests/folder.ts";
import { VENV_PROGRAMS, venvOf } from "../manifests/python.ts";
import { RUNNERS } from "../manifests/runners/registry.ts";
import { fullText, type Task, taskArgv, taskCommand } from "../manifests/task.ts";

export interface ListedTask {
  name: string;
  command: string;
  /** Its file, from the current folder. */
  source: string;
}

const TEST_NAME =
  /test|(?:^|[^a-z])(?:specs?|e2e|unit|integration|cover\w*|check|verify|ci)(?![a-z])/i;
const TEST_PROGRAM = /\b(?:\w*test(?:s|ing)?|jest|mocha|ava|rspec|phpunit|pest|cypress|tox|nox)\b/;
/** Frameworks lay these over `.env`, and a variable that is set already would hide them. */
const OVERRIDING_FILE = /^\.env\.(?:local|(?:development|production|staging)(?:\.local)?)$/;

/** Those of the nearest folder come first. A broken file costs only its own tasks. */
async function readTasks(runtime: Runtime) {
  const reads = currentFolder(runtime).upwards.flatMap((folder) =>
    RUNNERS.map(async (read) => await read(folder))
  );
  const results = await Promise.allSettled(reads);
  return {
    tasks: results.flatMap((result) => result.status === "fulfilled" ? result.value : []),
    errors: results.flatMap((result) => result.status === "rejected" ? [result.reason] : []),
  };
}

function sourceOf({ cwd }: Runtime, { folder, file }: Task): string {
  return relative(cwd, folder.at(file));
}

/** Without `onError`, a file that cannot be read is an error. */
export async function listTasks(
  runtime: Runtime,
  onError?: (error: unknown) => void,
): Promise<ListedTask[]> {
  const { tasks, errors } = await readTasks(runtime);
  if (errors.length > 0 && (!onError || tasks.length === 0)) throw errors[0];
  errors.forEach((error) => onError?.(error));
  return tasks.map((task) => {
    return { name: task.name, command: taskCommand(task), source: sourceOf(runtime, task) };
  });
}

function overriddenIn(folder: Folder): string[] {
  return folder.names.filter((name) => OVERRIDING_FILE.test(name))
    .flatMap((name) => attempt(() => parseEnv(folder.text(name), name)) ?? [])
    .map(({ key }) => key);
}

/**
 * A test gets nothing from the project's env files. Its tool would take such a value over that of
 * `.env.test` or `phpunit.xml`, and empty the development database.
 */
function taskEnv(runtime: Runtime, task: Task, text: string): Env {
  const { folder } = task;
  const isTest = TEST_NAME.test(task.name) || TEST_PROGRAM.test(text);
  const overridden = folder.upwards.flatMap(overriddenIn);
  const env = userCodeEnv(runtime);
  // Latest first, so that each variable ends up as it was before the project's files.
  for (const { key, file, previous } of runtime.envHistory.toReversed()) {
    const isProjects = isInside(folder.root.path, file) && dirname(file) !== runtime.home;
    if (!isProjects || !(isTest || overridden.includes(key))) continue;
    if (previous === null) delete env[key];
    else env[key] = previous;
  }
  const venv = env.VIRTUAL_ENV || Deno.build.os === "windows" ? undefined : venvOf(folder);
  if (venv) {
    Object.assign(env, { VIRTUAL_ENV: venv.path, PATH: `${venv.at(VENV_PROGRAMS)}:${env.PATH}` });
  }
  const own = { ...composeProjectEnv(folder.root.path), PWD: folder.path };
  return { ...portVariables(runtime), ...env, ...own };
}

function unknownTask(name: string, tasks: Task[]): UserError {
  const [meant] = nearestNames(name, tasks.map((task) => task.name).filter((it) => it !== name));
  return new UserError(
    `There is no task "${name}" here.`,
    meant ? `Did you mean "${meant}"?` : "List the tasks with: dashboard run",
  );
}

/** `source` chooses among tasks of one name. */
export async function taskProgram(
  runtime: Runtime,
  name: string,
  args: string[] = [],
  source?: string,
): Promise<Program> {
  const { tasks, errors } = await readTasks(runtime);
  const task = tasks.find((it) =>
    it.name === name && (source === undefined || sourceOf(runtime, it) === source)
  );
  if (!task) throw errors[0] ?? unknownTask(name, tasks);
  const env = taskEnv(
    runtime,
    task,
    fullText(task, tasks.filter((it) => it.folder === task.folder)),
  );
  const [tool, ...rest] = taskArgv(task, args);
  const program = tool.includes("/") ? task.folder.at(tool) : findProgram(tool, env);
  if (program) return { argv: [program, ...rest], cwd: task.folder.path, env };
  throw new UserError(
    `The task "${name}" of ${task.file} needs ${tool}, which is not on PATH.`,
    `Install ${tool}, then try again.`,
  );
}
