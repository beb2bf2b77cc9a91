import { realPath } from "../../../runtime/files/read.ts";
import { MANIFESTS, projectFile } from "../facts/project.ts";
import { activeEnvironment, projectEnvironment } from "../facts/python.ts";
import type { Insight } from "../section.ts";

export const venvInsights: Insight[] = [{
  id: "venv-inactive",
  severity: "warn",
  title: "The project's virtual environment is not active",
  fix: "Activate it with: . .venv/bin/activate (python3 -m venv .venv makes one)",
  evidence(scan) {
    const [active, own] = [activeEnvironment(scan), projectEnvironment(scan)];
    if (own && active) {
      return realPath(own) === realPath(active) ? [] : [`${active} is active instead of ${own}`];
    }
    if (own) return [`${own} exists, but VIRTUAL_ENV is not set`];
    const manifest = projectFile(scan, ...MANIFESTS.Python);
    return manifest && !active
      ? [`${manifest} makes this a Python project, but VIRTUAL_ENV is not set`]
      : [];
  },
}];
