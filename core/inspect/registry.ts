import type { Runtime } from "../../runtime/types.ts";
import { customSections } from "./custom-sections.ts";
import type { Section } from "./section.ts";
import container from "./sections/container.ts";
import filesystem from "./sections/filesystem.ts";
import git from "./sections/git.ts";
import network from "./sections/network.ts";
import packages from "./sections/packages.ts";
import path from "./sections/path.ts";
import project from "./sections/project.ts";
import runtimes from "./sections/runtimes.ts";
import security from "./sections/security.ts";
import system from "./sections/system.ts";
import venv from "./sections/venv.ts";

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
