// Turns the parts of an app into one list of processes.
import { isAbsolute } from "../../../runtime/path.ts";
import { quoteForSh } from "../../../runtime/programs/shell.ts";
import type { Folder } from "../../manifests/folder.ts";
import { VENV_PROGRAMS, venvOf } from "../../manifests/python.ts";
import type { ProcessSpec } from "../spec.ts";
import { expectedPorts } from "./expected-port.ts";
import type { Found } from "./source.ts";

const WORKER_FOLDER = /worker|jobs?$|queue|cron|scheduler|bot$|cli$/;
const NEEDS_VENV =
  /(?<![\w/.-]|run )(?:python3?|flask|uvicorn|gunicorn|fastapi|celery|mkdocs|\.\/manage\.py)\s/;

/** A Makefile or Procfile says `python`, and counts on the project's venv being active. */
export function needsVenv(text: string): boolean {
  return Deno.build.os !== "windows" && NEEDS_VENV.test(text);
}

function inVenv({ folder, text }: Found, { command, cwd }: ProcessSpec): string {
  const venv = cwd === "." && needsVenv(text) && venvOf(folder);
  if (!venv || !venv.has(`${VENV_PROGRAMS}/activate`)) return command;
  return `. ${quoteForSh(`${venv.from(folder)}/${VENV_PROGRAMS}/activate`)} && ${command}`;
}

/** A part in a subfolder goes by that folder's name. */
function namesOf(project: Folder, parts: Found[]): string[] {
  const byFolder = Map.groupBy(parts, ({ folder }) => folder);
  const taken = new Set<string>();
  return parts.map(({ folder, part, specs: [spec] }) => {
    const isSecond = part === "front" && (folder === project || byFolder.get(folder)!.length > 1);
    let wanted = folder.name.replace(/[^\w.-]+/g, "-").replace(/^\W/, "_");
    if (part === "worker") wanted = spec.name;
    else if (isSecond && parts.length > 1) wanted = "frontend";
    else if (folder === project) {
      wanted = byFolder.has(project.below(spec.name)) ? "backend" : spec.name;
    }
    let name = wanted;
    for (let count = 2; taken.has(name); count++) name = `${wanted}-${count}`;
    taken.add(name);
    return name;
  });
}

/** `keepsPorts` is false in a worktree, which must leave the usual ports to the main checkout. */
export function specsOf(project: Folder, parts: Found[], keepsPorts: boolean): ProcessSpec[] {
  const names = namesOf(project, parts);
  const ports = keepsPorts ? expectedPorts(parts) : [];
  return parts.flatMap((found, index) => {
    const way = found.folder.from(project);
    const fromProject = (path: string) =>
      way === "." || isAbsolute(path) ? path : path === "." ? way : `${way}/${path}`;
    const specs = found.specs.map((spec) => {
      const [cwd, source] = [spec.cwd, spec.source].map(fromProject);
      return { ...spec, command: inVenv(found, spec), cwd, source };
    });
    // A file that lists several has named them itself, and they may depend on each other.
    if (specs.length > 1) return specs;
    const isWorker = way !== "." && WORKER_FOLDER.test(found.folder.name);
    const ready = isWorker ? { kind: "uptime" } as const : specs[0].ready;
    return { ...specs[0], name: names[index], preferredPort: ports[index], ready };
  });
}
