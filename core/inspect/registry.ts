import type { Runtime } from "../../runtime/types.ts";
import { customSections } from "./custom-sections.ts";
import type { Section } from "./section.ts";
import container from "./topics/container.ts";
import filesystem from "./topics/filesystem.ts";
import git from "./topics/git.ts";
import network from "./topics/network.ts";
import packages from "./topics/packages.ts";
import path from "./topics/path.ts";
import project from "./topics/project.ts";
import runtimes from "./topics/runtimes.ts";
import security from "./topics/security.ts";
import system from "./topics/system.ts";
import venv from "./topics/venv.ts";

const BUILT_IN = [
  system,
  runtimes,
  path,
  project,
  git,
  venv,
  packages,
  network,
  filesystem,
  security,
  container,
];

/** The name under which the whole report is shown as JSON. */
export const RAW_VIEW = "raw";

export function allSections(runtime: Runtime): Section[] {
  const taken = [RAW_VIEW, ...BUILT_IN.map(({ name }) => name)];
  return [...BUILT_IN, ...customSections(runtime, taken)];
}
