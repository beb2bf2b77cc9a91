import { formatSize } from "../../../runtime/text/words.ts";
import { ciService, hostEnvironment } from "../facts/host.ts";
import type { Insight } from "../section.ts";

export const containerInsights: Insight[] = [
  {
    id: "wsl",
    severity: "info",
    title: "This is WSL, where paths behave differently from Windows",
    fix: "Keep projects in the Linux file system, not under /mnt, and convert paths with wslpath.",
    async evidence(scan) {
      const { wsl } = await hostEnvironment(scan);
      return wsl ? [`Detected because ${wsl}`] : [];
    },
  },
  {
    id: "ci",
    severity: "info",
    title: "This is CI, where nobody can answer a prompt",
    fix: "Give each tool its flag for running unattended, such as --yes or --batch-mode.",
    evidence(scan) {
      const service = ciService(scan);
      return service ? [`${service.variable} is set`] : [];
    },
  },
  {
    id: "memory-cap",
    severity: "warn",
    title: "This container has a memory cap, so a large build may be killed",
    fix: "Raise the limit (docker run --memory), or run fewer jobs at once.",
    async evidence(scan) {
      const { container, memoryLimit } = await hostEnvironment(scan);
      return container && memoryLimit
        ? [`The limit is ${formatSize(memoryLimit)} (${container})`]
        : [];
    },
  },
];
