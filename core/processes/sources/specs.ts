// Turns the parts of an app into one list of processes.
import { isAbsolute } from "../../../runtime/path.ts";
import { quoteForSh } from "../../../runtime/programs/shell.ts";
import type { Folder } from "../../manifests/folder.ts";
import { VENV_PROGRAMS, venvOf } from "../../manifests/python.ts";
import type { ProcessSpec } from "../spec.ts";
import { expectedPort } from "./expected-port.ts";
import type { Found } from "./source.ts";

const WORKER_FOLDER = /worker|jobs?$|queue|cron|scheduler|bot$|cli$/;
const NEEDS_VENV =
  /(?<![\w/.-]|run )(?:python3?|flask|uvicorn|gunicorn|fastapi|celery|mkdocs|\.\/manage\.py)\s/;

/** A Makefile or Procfile says `python`, and counts on the project's venv being active. */
function inVenv({ folder, text }: Found, { command, cwd }: ProcessSpec): string {
  const venv = Deno.build.os !== "windows" && cwd === "." && NEEDS_VENV.test(text) &&
    venvOf(folder);
  if (!venv || !venv.has(`${VENV_PROGRAMS}/activate`)) return command;
  return `. ${quoteForSh(`${venv.from(folder)}/${VENV_PROGRAMS}/activate`)} && ${command}`;
}

function nameOf(found: Found, spec: ProcessSpec, project: Folder, parts: Found[]): string {
  if (found.specs.length > 1 || parts.length === 1 && found.folder === project) return spec.name;
  const isShared = parts.some((it) => it !== found && it.folder === found.folder);
  if (found.folder !== project && !(isShared && found.part === "front")) {
    return found.folder.name.replace(/[^\w.-]+/g, "-").replace(/^\W/, "_");
  }
  if (found.part === "front") return "frontend";
  return parts.some(({ folder }) => folder !== project && folder.name === spec.name)
    ? "backend"
    : spec.name;
}

/** `keepsPorts` is false in a worktree, which must leave the usual ports to the main checkout. */
export function specsOf(project: Folder, parts: Found[], keepsPorts: boolean): ProcessSpec[] {
  const taken = new Set<string>();
  return parts.flatMap((found) => {
    const way = found.folder.from(project);
    const fromProject = (path: string) =>
      way === "." || isAbsolute(path) ? path : path === "." ? way : `${way}/${path}`;
    const isWorker = found.folder !== project && WORKER_FOLDER.test(found.folder.name);
    return found.specs.map((spec) => {
      const wanted = nameOf(found, spec, project, parts);
      let name = wanted;
      for (let count = 2; taken.has(name); count++) name = `${wanted}-${count}`;
      taken.add(name);
      const isSingle = found.specs.length === 1;
      const preferredPort = keepsPorts && isSingle
        ? spec.preferredPort ?? expectedPort(found, parts)
        : undefined;
      const [cwd, source] = [spec.cwd, spec.source].map(fromProject);
      const ready = isWorker && spec.ready.kind === "port"
        ? { kind: "uptime" } as const
        : spec.ready;
      return { ...spec, name, command: inVenv(found, spec), cwd, source, preferredPort, ready };
    });
  });
}
