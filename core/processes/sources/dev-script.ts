import { isExecutable } from "../../../runtime/files/read.ts";
import type { Folder } from "../../manifests/folder.ts";
import { composerScripts } from "../../manifests/runners/scripts.ts";
import { fullText, taskCommand } from "../../manifests/task.ts";
import { type Found, foundSpec } from "./source.ts";
import { specOfCommand } from "./task-runner.ts";

/** `bin/dev`, as Rails has it, and `script/server`. */
export function fromDevScript(folder: Folder): Found | null {
  const file = folder.first("bin/dev", "script/server");
  const text = file && folder.text(file);
  // In a program made with oclif, it runs that program from source.
  if (!file || !text || text.includes("oclif")) return null;
  const command = isExecutable(folder.at(file)) || !/^#!.*\b(?:sh|bash|ruby)\b/.test(text)
    ? file
    : `${/\b(?:sh|bash|ruby)\b/.exec(text)![0]} ${file}`;
  return { folder, specs: [specOfCommand("web", command, file, text)], part: "whole", text };
}

export function fromComposer(folder: Folder): Found | null {
  const scripts = composerScripts(folder);
  const dev = scripts.find(({ name }) => name === "dev");
  if (!dev) return null;
  const text = fullText(dev, scripts);
  const spec = foundSpec("dev", taskCommand(dev), dev.file, true);
  // `artisan serve` ignores PORT.
  const env = folder.has("artisan") ? { SERVER_PORT: "${DEV_PORT}" } : {} as typeof spec.env;
  return { folder, specs: [{ ...spec, env }], part: "whole", text };
}
