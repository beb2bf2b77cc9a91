// The servers that a task goes on to start, behind a tool that hands them no flag of ours.
import type { Runtime } from "../../../runtime/types.ts";
import type { Folder } from "../../manifests/folder.ts";
import { workspaceFolders } from "../../manifests/node.ts";
import { tasksIn } from "../../manifests/runners/registry.ts";
import { packageScripts } from "../../manifests/runners/scripts.ts";
import { fullText, taskCalledBy } from "../../manifests/task.ts";
import type { ProcessSpec } from "../spec.ts";
import * as signs from "./commands.ts";
import { hasExpectedPort } from "./expected-port.ts";
import { stacksIn } from "./stacks.ts";

interface Command {
  folder: Folder;
  text: string;
}

const INVITATION = /\b(?:open|visit|brows|navigat|go to).{0,80}?\blocalhost:(\d+)/i;

/** The scripts of other packages that `text` goes on to run. */
async function delegatedBy({ folder, text }: Command): Promise<Command[]> {
  const words = new Set(text.split(/[\s"'=;()]+/).map((it) => it.replace(/^\.\/|\/$|\.{3}$/g, "")));
  const members = await workspaceFolders(folder);
  const named = [...new Set([...members, ...folder.children])].filter((it) =>
    [it.from(folder), it.name, String(it.json("package.json").name)].some((name) => words.has(name))
  );
  return (named.length > 0 || !signs.DELEGATES.test(text) ? named : members).flatMap((folder) => {
    const scripts = packageScripts(folder);
    return scripts.filter(({ name }) => words.has(name))
      .map((script) => ({ folder, text: fullText(script, scripts) }));
  });
}

function isServer(text: string): boolean {
  return !!signs.devServerIn(text) || signs.SCRIPT_SERVER.test(text) || signs.BACK_END.test(text);
}

function serversIn({ folder, text }: Command): Command[] {
  // What comes before `&&` must end, so it is a step.
  return text.split(/\n|(?<!&)&(?!&)|["']\s+["']/).map((it) => it.split("&&").at(-1)!)
    .filter(isServer).map((text) => ({ folder, text }));
}

/** Several servers find each other on the ports that the project has chosen, so this is for one. */
function wordsOf({ folder, text }: Command, outer: string): string | undefined {
  const server = signs.devServerIn(text);
  const words = server?.pattern.exec(text)?.[0];
  const isTurbo = /\bturbo (?!-)/.test(outer);
  // Its own flag wins over our port, but it still needs keeping on loopback.
  if (isTurbo && server?.hostFlag && /\s--port\b/.test(text)) return words;
  if (signs.NAMES_PORT.test(text) || /\bPORT\b/.test(outer)) return;
  if (hasExpectedPort(folder, server?.usualPort)) return;
  // One with no flag takes `PORT`, which only Turborepo withholds.
  if (server?.portFlag || isTurbo) return words ?? (signs.BACK_END.test(text) ? undefined : "node");
}

/** Docker holds the app's port, so only the Compose file tells which it is. */
async function inContainers(runtime: Runtime, { folder, text }: Command) {
  const stack = stacksIn(text, [folder], "pages").at(-1);
  if (!stack) return {};
  const { wholeFileSpecs } = await import("./compose.ts");
  const [app] = await wholeFileSpecs(runtime, stack, folder, true);
  return app?.port && app.http !== false ? { preferredPort: app.port, isPublished: true } : {};
}

export async function serversBehind(
  runtime: Runtime,
  folder: Folder,
  { command, ready }: ProcessSpec,
): Promise<Partial<ProcessSpec>> {
  const tasks = await tasksIn(folder);
  const task = taskCalledBy(command, folder, tasks);
  if (!task) return {};
  const own = { folder, text: fullText(task, tasks) };
  if (ready.kind !== "port") return await inContainers(runtime, own);
  const each = [own, ...await delegatedBy(own)].map((it) => ({ ...it, servers: serversIn(it) }));
  const all = each.flatMap(({ servers }) => servers);
  if (all.length === 1) return { innerServer: wordsOf(all[0], own.text) };
  const atOnce = each.flatMap(({ text, servers }) =>
    signs.RUNS_SEVERAL.test(text) ? servers : servers.slice(-1)
  );
  const toldPort = Number(INVITATION.exec(folder.text("README.md"))?.[1]) || undefined;
  return { serverCount: atOnce.length, toldPort };
}
