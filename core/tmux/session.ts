// A workspace is a tmux session that knows its ticket.
import { entryPoint } from "../../runtime/executable/self.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { queryTmux, runTmux } from "./tmux.ts";
import { sessionVariables } from "./variables.ts";

// Options of our own, which tmux keeps with the session.
const NAME_OPTION = "@dashboard_workspace";
const KEYS_OPTION = "@dashboard_keys";
const STATUS_OPTION = "@dashboard_status";

const FIRST_WINDOW = "Code1";
const STATUS_SECONDS = "5";

/** tmux rewrites or expands these characters in a session's name. */
export function sessionName(workspace: string): string {
  return workspace.replace(/[.:#$\\\p{Cc}]/gu, "_");
}

/** Without the `=`, tmux would take AB-1 for an existing AB-12. */
export function sessionTarget(workspace: string): string {
  return `=${sessionName(workspace)}:`;
}

/** Every session, a workspace by the name that it was opened with. */
export function workspaceNames(runtime: Runtime): Promise<string[]> {
  return queryTmux(runtime, "list-sessions", "-F", `#{?${NAME_OPTION},#{${NAME_OPTION}},#S}`);
}

async function hasSession(runtime: Runtime, workspace: string): Promise<boolean> {
  return (await queryTmux(runtime, "list-sessions", "-F", "#S")).includes(sessionName(workspace));
}

/** The variables are given at once, so that the first shell has them. */
async function create(runtime: Runtime, workspace: string, variables: Env): Promise<void> {
  const names = ["-s", sessionName(workspace), "-n", FIRST_WINDOW];
  const folder = ["-c", runtime.cwd.replaceAll("#", "##")];
  const env = Object.entries(variables).flatMap(([key, value]) => ["-e", `${key}=${value}`]);
  try {
    await runTmux(runtime, [["new-session", "-d", ...names, ...folder, ...env]]);
  } catch (error) {
    // Another terminal may have been quicker.
    if (!await hasSession(runtime, workspace)) throw error;
  }
}

/** The indicators get a line above the user's own, in this session alone. */
async function statusOptions(runtime: Runtime): Promise<Env> {
  const [usersLine = ""] = await queryTmux(runtime, "show-options", "-gv", "status-format[0]");
  const draw = `${quoteForSh(entryPoint())} ps1 --mode tmux-status-top --color`;
  return {
    // As the value of an option, the folder's name is not read as a tmux format.
    [STATUS_OPTION]: `cd ${quoteForSh(runtime.cwd)}; ${draw}`,
    "status": "2",
    "status-interval": STATUS_SECONDS,
    "status-format[0]": `#(#{${STATUS_OPTION}})`,
    "status-format[1]": usersLine,
  };
}

/** Creates the session in the current folder if need be, and brings it up to date. */
export async function prepareSession(runtime: Runtime, workspace: string): Promise<void> {
  const variables = await sessionVariables(runtime, workspace);
  if (!await hasSession(runtime, workspace)) await create(runtime, workspace, variables);
  const target = ["-t", sessionTarget(workspace)];
  const [earlier] = await queryTmux(runtime, "show-options", ...target, "-qv", KEYS_OPTION);
  const gone = (earlier?.split(" ") ?? []).filter((key) => !Object.hasOwn(variables, key));
  const options = {
    [NAME_OPTION]: workspace,
    [KEYS_OPTION]: Object.keys(variables).join(" "),
    ...await statusOptions(runtime),
  };
  await runTmux(runtime, [
    ...gone.map((key) => ["set-environment", ...target, "-u", key]),
    ...Object.entries(variables).map((entry) => ["set-environment", ...target, ...entry]),
    ...Object.entries(options).map((entry) => ["set-option", ...target, ...entry]),
  ]);
}
