import { addProject, hideProject, setWatched } from "../../core/projects/edit.ts";
import { findProjects, projectNamed, projectNames } from "../../core/projects/find.ts";
import { projectJson } from "../../core/snapshot/json.ts";
import { takeSnapshot } from "../../core/snapshot/snapshot.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFolder, realPath, requireFolder } from "../../runtime/files/read.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { bareRuntime } from "../../runtime/load.ts";
import { collapseHome, isInside } from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { isServing, stateFolderPath } from "../../runtime/state/folders.ts";
import { counted } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { performHere } from "../daemon/perform.ts";
import { command } from "../frame/command.ts";
import { printable, printJson, printLines } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";
import { projectTable } from "../projects/table.ts";

const NO_PROJECTS = "No projects were found. Say where yours are with: dashboard projects add DIR";

/** A folder, else a project by its name, else the checkout that one stands in. */
function chosenFolder(runtime: Runtime, dir?: string): string {
  if (dir === undefined) return findCheckout(runtime.cwd) ?? runtime.cwd;
  const folder = realPath(userPath(runtime, dir));
  return isFolder(folder) ? folder : projectNamed(findProjects(runtime), dir)?.path ?? folder;
}

/** `act` gets the folder and its short spelling, and returns the lines to print. */
function action(
  name: string,
  summary: string,
  act: (runtime: Runtime, folder: string, shown: string) => string[] | Promise<string[]>,
) {
  const help = "A folder, or a project's name; by default the checkout that you are in";
  return command({
    summary,
    args: { dir: { help, optional: true, complete: projectNames } },
    flags: { output: outputFlag },
    examples: [`dashboard projects ${name} ~/src/shop`],
    async run({ args, flags }, { runtime }) {
      const path = chosenFolder(runtime, args.dir);
      const lines = await act(runtime, path, collapseHome(path, runtime.home));
      if (flags.output !== "json") return printLines(lines.map(printable));
      const project = findProjects(runtime).find((it) => it.path === path);
      printJson({ path, listed: Boolean(project), watched: project?.watched ?? false });
    },
  });
}

const add = action("add", "List a checkout, or those in a folder", (runtime, folder, shown) => {
  requireFolder(folder);
  addProject(runtime, folder);
  const found = findProjects(runtime).filter(({ path }) => isInside(folder, path));
  if (found.length > 0) return [`Added ${shown}: ${counted(found.length, "project")}.`];
  return [`Added ${shown}, but it has no git checkout within three levels yet.`];
});

const hide = action("hide", "Stop listing the projects in a folder", (runtime, folder, shown) => {
  requireFolder(folder);
  hideProject(runtime, folder);
  const watched = findProjects(runtime).filter((it) => it.watched && isInside(folder, it.path));
  for (const { path } of watched) setWatched(runtime, path, false);
  return [
    `Hid ${shown}${watched.length > 0 ? ", and stopped watching it" : ""}.`,
    `To undo it: dashboard projects add ${quoteForSh(folder)}`,
  ];
});

async function watchFolder(runtime: Runtime, folder: string, shown: string): Promise<string[]> {
  const { watch } = await import("../../core/control/projects.ts");
  await performHere(watch, { path: folder }, runtime);
  const lines = [`Watching ${shown}: the home service runs its collectors.`];
  const { leftOut, layers } = await bareRuntime({ cwd: folder, callerEnv: runtime.callerEnv });
  if (leftOut.length > 0) {
    const trust = `${builtInCall(runtime, "trust")} ${quoteForSh(leftOut[0].checkout)}`;
    lines.push(`What came with its clone is left out until you run: ${trust}`);
  }
  const isRunning = isServing(stateFolderPath(runtime, layers[0].root));
  return isRunning
    ? lines
    : [...lines, "That service is not running. Start it with: dashboard open"];
}

const watch = action("watch", "Have the home service run a project's collectors", watchFolder);

const unwatch = action(
  "unwatch",
  "Stop running a project's collectors",
  async (runtime, path, shown) => {
    const { unwatch } = await import("../../core/control/projects.ts");
    const wasWatched = await performHere(unwatch, { path }, runtime);
    return [wasWatched ? `No longer watching ${shown}.` : `${shown} was not watched.`];
  },
);

export default command({
  summary: "List your projects: branches, changes and ports",
  description: "It runs nothing of a project's, never fetches, and needs no service.",
  flags: {
    dirty: { help: "Only those with changes that are not committed" },
    unpushed: { help: "Only those with commits that are not pushed; with --dirty, either" },
    output: outputFlag,
  },
  subcommands: { add, hide, watch, unwatch },
  examples: ["dashboard projects", "dashboard projects --dirty --unpushed"],
  needs: ["run"],
  async run({ flags: { dirty, unpushed, output } }, { runtime }) {
    // The rest is worth showing on a system that cannot list its ports.
    const options = { runtime, ports: { unmasked: true } };
    const snapshot = await takeSnapshot(["projects", "ports", "processes"], options);
    if (snapshot.errors.projects) throw new UserError(snapshot.errors.projects);
    const states = snapshot.projects;
    const rows = states
      .filter((it) => !(dirty || unpushed) || (dirty && it.changed) || (unpushed && it.unpushed))
      .map((project) => projectJson(project, snapshot));
    report(rows, output, () => projectTable(rows, states.length > 0 ? "None." : NO_PROJECTS));
  },
});
