import { findSkill, listSkills } from "../../runtime/layers/skills.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Command, command } from "../frame/command.ts";
import { dispatch } from "../frame/dispatch.ts";
import { parseInput, usageError } from "../frame/parse.ts";
import { outputFlag } from "../frame/report.ts";
import { withJsonFailure } from "../skills/failure.ts";
import type { NAMED_ACTIONS } from "../skills/manage.ts";

function skillNames(runtime: Runtime): string[] {
  return listSkills(runtime).map(({ names }) => names[0]);
}

const installFlags = {
  "dry-run": { help: "Fetch and show what would run, but change nothing" },
  "notest": { help: "Skip the test goal of a skill's Makefile" },
  "output": outputFlag,
} as const;

const install = command({
  summary: "Install or reinstall skills and what they depend on",
  description: "With no source, reinstalls every skill in ~/.developer-dashboard/ddfile.",
  args: {
    source: {
      help: "A git URL, OWNER/REPO, a published name or a checkout; #REF pins a tag or commit",
      optional: true,
      many: true,
    },
  },
  flags: { ddfile: { help: "Install what ./ddfile and ./ddfile.local list" }, ...installFlags },
  examples: [
    "dashboard skills install ./notes",
    "dashboard skills install --dry-run https://example.com/team/notes.git#v1.2",
    "dashboard skills install --ddfile",
  ],
  async run({ args, flags }, { runtime }) {
    await (await import("../skills/install.ts")).install(runtime, args.source, flags);
  },
});

const update = command({
  summary: "Reinstall skills from their sources",
  args: {
    name: { help: "A skill; all by default", optional: true, many: true, complete: skillNames },
  },
  flags: installFlags,
  examples: ["dashboard skills update notes", "dashboard skills update --dry-run"],
  async run({ args, flags }, { runtime }) {
    await (await import("../skills/install.ts")).update(runtime, args.name, flags);
  },
});

const list = command({
  summary: "List the installed skills",
  flags: { output: outputFlag },
  examples: ["dashboard skills list", "dashboard skills list -o json"],
  needs: [],
  async run({ flags }, { runtime }) {
    (await import("../skills/manage.ts")).list(runtime, flags.output ?? "table");
  },
});

const create = command({
  summary: "Make a small working skill in TypeScript, with a git repository",
  args: { name: { help: "Its name, which is also the folder to make" } },
  flags: { output: outputFlag },
  examples: ["dashboard skills new notes"],
  async run({ args, flags: { output } }, { runtime }) {
    const { create } = await import("../skills/create.ts");
    await withJsonFailure(output, () => create(runtime, args.name, output));
  },
});

function namedAction(action: keyof typeof NAMED_ACTIONS, summary: string): Command {
  return command({
    summary,
    args: { name: { help: "An installed skill", complete: skillNames } },
    flags: { output: outputFlag },
    examples: [`dashboard skills ${action} notes`],
    needs: action === "usage" ? [] : ["write"],
    async run({ args, flags: { output = "table" } }, { runtime }) {
      const { NAMED_ACTIONS } = await import("../skills/manage.ts");
      await withJsonFailure(output, () => NAMED_ACTIONS[action](runtime, args.name, output));
    },
  });
}

const actions = {
  summary: "Install and manage skills",
  subcommands: {
    install,
    update,
    list,
    usage: namedAction("usage", "Show a skill's commands, pages, collectors and services"),
    enable: namedAction("enable", "Turn a disabled skill back on"),
    disable: namedAction("disable", "Turn a skill off, keeping its files"),
    uninstall: namedAction("uninstall", "Remove a skill, with its state and logs"),
    new: create,
  },
};

export default command({
  ...actions,
  description: "Run a skill's command as SKILL.COMMAND, or as: dashboard skill SKILL COMMAND",
  args: { action: { help: "One of the actions, or a skill and its command" } },
  needs: ["run"],
  parsesOwnWords: true,
  run({ words }, { runtime }) {
    const [name = "", commandName, ...rest] = words;
    // Anything but a skill's name is a mistyped action, which the parser explains.
    if (!findSkill(runtime, [name])) parseInput({ names: ["skills"], command: actions, words });
    if (!commandName) throw usageError(["skills"], `A command of ${name} is missing.`);
    return dispatch([`${name}.${commandName}`, ...rest], runtime.cwd);
  },
});
