import * as operations from "../../core/control/worktrees.ts";
import type { Added } from "../../core/worktrees/add.ts";
import { branchOf, worktreesOf } from "../../runtime/git/checkout.ts";
import { gitOutput } from "../../runtime/git/command.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { basename, collapseHome } from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { counted, listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { performHere } from "../daemon/perform.ts";
import { command } from "../frame/command.ts";
import { printable, printJson, printLines } from "../frame/output.ts";
import { outputFlag, wantsJson } from "../frame/report.ts";

const MAX_NAMES_SHOWN = 5;

const BRANCH_NOTES: Record<Added["source"], string> = {
  new: ", on a new branch",
  local: "",
  remote: ", tracking the remote's branch",
  existing: "",
};

async function branchNames({ cwd, callerEnv }: Runtime): Promise<string[]> {
  const args = ["for-each-ref", "--format=%(refname)", "refs/heads", "refs/remotes"];
  const names = (await gitOutput(cwd, args, callerEnv))?.match(
    /(?<=^refs\/(heads|remotes\/[^/]+)\/).+/gm,
  );
  return [...new Set(names)].filter((name) => name !== "HEAD");
}

function worktreeNames({ gitRoot, cwd }: Runtime): string[] {
  return worktreesOf(gitRoot ?? cwd).map((path) => branchOf(path) ?? basename(path));
}

function addedLines({ path, branch, source, copied }: Added, home: string): string[] {
  const place = collapseHome(path, home);
  const names = copied.length > MAX_NAMES_SHOWN
    ? counted(copied.length, "file")
    : listInWords(copied);
  return [
    source === "existing"
      ? `${branch} has a worktree already, at ${place}.`
      : `Added ${branch} at ${place}${BRANCH_NOTES[source]}.`,
    ...copied.length > 0 ? [`Copied ${names}.`] : [],
    `To go there: cdr ${quoteForSh(branch)}`,
  ];
}

/** A set-up that is declined is no failure: the worktree is there. */
async function prepare(
  { callerEnv }: Runtime,
  cwd: string,
  { up, yes, json }: { up: boolean; yes: boolean; json: boolean },
): Promise<number> {
  const load = () => loadRuntime({ cwd, callerEnv, survivesBadEnv: !up });
  let runtime = await load();
  const { listSetupSteps } = await import("../../core/setup/steps.ts");
  if ((await listSetupSteps(runtime)).length > 0) {
    const { offerSetup } = await import("../setup/offer.ts");
    const status = await offerSetup(runtime, { yes, keepsStdout: json });
    if (yes && status !== 0) return status;
    // It may have made the env file.
    if (up) runtime = await load();
  }
  if (up && json) {
    await performHere((await import("../../core/control/processes.ts")).up, {}, runtime);
  } else if (up) await (await import("../processes/up.ts")).up(runtime, [], {});
  return 0;
}

const add = command({
  summary: "Make a worktree for a new, local or remote branch",
  description: "It gets the main checkout's ignored env files, and what .worktreeinclude lists.",
  args: { branch: { help: "The branch", complete: branchNames } },
  flags: {
    from: {
      help: "Where a new branch starts; HEAD by default",
      value: "REF",
      complete: branchNames,
    },
    up: { help: "Start its processes too" },
    yes: { help: "Set it up without asking", aliases: ["-y"] },
    output: outputFlag,
  },
  examples: ["dashboard worktree add fix/cart --up", "dashboard worktree add hotfix --from v2.1"],
  async run({ args: { branch }, flags }, { runtime }) {
    const added = await performHere(operations.addWorktree, { branch, from: flags.from }, runtime);
    const json = wantsJson(flags.output);
    if (json) printJson({ path: added.path, branch: added.branch });
    else printLines(addedLines(added, runtime.home).map(printable));
    return await prepare(runtime, added.path, { ...flags, json });
  },
});

const list = command({
  summary: "List this repository's checkouts: changes, merges, ports and failing checks",
  aliases: ["ls"],
  flags: { output: outputFlag },
  examples: ["dashboard worktree list"],
  async run({ flags }, { runtime }) {
    await (await import("../worktrees/list.ts")).reportWorktrees(runtime, flags.output);
  },
});

const remove = command({
  summary: "Stop and delete a worktree, and its branch if that is merged",
  description: "It refuses while there is uncommitted or untracked work.",
  aliases: ["rm"],
  args: { branch: { help: "Its branch, or its folder", complete: worktreeNames } },
  flags: { output: outputFlag },
  examples: ["dashboard worktree remove fix/cart"],
  async run({ args, flags }, { runtime }) {
    const { removeOne } = await import("../worktrees/remove.ts");
    await removeOne(runtime, args.branch, wantsJson(flags.output));
  },
});

const prune = command({
  summary: "Offer to remove every worktree whose branch is merged",
  description: "Squashed and rebased branches count. Nothing is fetched.",
  flags: { yes: { help: "Remove them without asking", aliases: ["-y"] }, output: outputFlag },
  examples: ["dashboard worktree prune"],
  async run({ flags }, { runtime }) {
    const { prune } = await import("../worktrees/remove.ts");
    await prune(runtime, { yes: flags.yes, json: wantsJson(flags.output) });
  },
});

export default command({
  summary: "Work on several branches at once, each in its own folder",
  subcommands: { add, list, remove, prune },
  needs: ["write", "run", "net"],
  survivesBadEnv: true,
});
