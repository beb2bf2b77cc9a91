import { attempt, UserError } from "../../runtime/errors.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { handOver } from "../../runtime/programs/hand-over.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";

const sessions = () => import("../../core/tmux/session.ts");
const projects = () => import("../../core/projects/find.ts");

async function projectFolder(runtime: Runtime, name: string): Promise<string | null> {
  const { findProjects, projectNamed } = await projects();
  return projectNamed(findProjects(runtime), name)?.path ?? null;
}

async function completeName(runtime: Runtime): Promise<string[]> {
  const { projectNames } = await projects();
  const open = await (await sessions()).workspaceNames(runtime).catch(() => []);
  return [...new Set([...open, ...attempt(() => projectNames(runtime)) ?? []])];
}

async function runtimeAtAlias(runtime: Runtime, name: string): Promise<Runtime> {
  const { resolveNamedPath } = await import("../../runtime/layers/named-paths.ts");
  const folder = resolveNamedPath(runtime, name) ?? await projectFolder(runtime, name);
  if (folder && isFolder(folder)) {
    return await loadRuntime({ cwd: userPath(runtime, folder), callerEnv: runtime.callerEnv });
  }
  throw new UserError(
    folder ? `There is no folder ${folder}.` : `There is no path alias "${name}".`,
    `Say where it is with: dashboard path add ${quoteForSh(name)} FOLDER`,
  );
}

async function attach(runtime: Runtime, name: string, target: string): Promise<number> {
  const isInsideTmux = Boolean(runtime.callerEnv.TMUX);
  if (!isInsideTmux && !Deno.stdin.isTerminal()) {
    throw new UserError(
      `The workspace ${name} is ready, but there is no terminal to attach it to.`,
      `On a terminal, run: dashboard workspace ${quoteForSh(name)}`,
    );
  }
  const { tmuxProgram } = await import("../../core/tmux/tmux.ts");
  const action = isInsideTmux ? "switch-client" : "attach-session";
  return await handOver(tmuxProgram(runtime, [action, "-t", target]));
}

export default command({
  summary: "Open the tmux session of a ticket or project",
  description: "The session gets the ticket's name, your .env values and a line of indicators.",
  args: {
    name: {
      help: "The session; WORKSPACE_REF or TICKET_REF by default",
      optional: true,
      complete: completeName,
    },
  },
  flags: { cd: { help: "Start in the folder of the path alias or project NAME", aliases: ["-c"] } },
  examples: ["dashboard ticket BUG-41", "dashboard workspace -c shop"],
  needs: ["run"],
  async run({ args, flags }, { runtime }) {
    const name = args.name || runtime.env.WORKSPACE_REF || runtime.env.TICKET_REF;
    if (!name) {
      const nextStep = "Give one, as in dashboard workspace BUG-41, or set WORKSPACE_REF.";
      throw new UserError("The workspace's name is missing.", nextStep);
    }
    const place = flags.cd ? await runtimeAtAlias(runtime, name) : runtime;
    const { prepareSession, sessionTarget } = await sessions();
    await prepareSession(place, name);
    return await attach(place, name, sessionTarget(name));
  },
});
