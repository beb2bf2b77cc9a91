// The script of package.json or deno.json that starts the app.
import { textsAt } from "../../../runtime/json.ts";
import type { Folder } from "../../manifests/folder.ts";
import { workspaceFolders } from "../../manifests/node.ts";
import { denoTasks, packageScripts } from "../../manifests/runners/scripts.ts";
import { fullText, type Task, taskCommand } from "../../manifests/task.ts";
import * as signs from "./commands.ts";
import type { Found } from "./source.ts";
import { specOfCommand } from "./task-runner.ts";

const DEV_NAMES = ["dev", "start:dev", "start-dev", "dev:start", "devstart", "develop"];
const NAMES = [...DEV_NAMES, "serve", "start", "watch", "docs:dev"];
const CONFIG_FILE = /^(?:vite|astro|webpack|vue|rsbuild|quasar)\.config\.|^angular\.json$/;
const ALIAS = /^(?:npm|pnpm|yarn|bun)(?: run)? ([\w:-]+)(?: --)?$/;

interface Script {
  task: Task;
  text: string;
}

function isServing(text: string): boolean {
  return signs.devServerIn(text) !== undefined ||
    [signs.SCRIPT_SERVER, signs.BACK_END, signs.DELEGATES].some((sign) => sign.test(text));
}

function onlyBuilds(text: string): boolean {
  return signs.ASSET_BUILDER.test(text) && !isServing(text) && !/serve|onSuccess/i.test(text);
}

/** A build that ends, such as the `dev` of Laravel Mix, or a `watch` of something else. */
function isNoStart({ task, text }: Script): boolean {
  if (onlyBuilds(text)) return !signs.WATCHES.test(text) && !/\b(?:gulp|grunt)\b/.test(text);
  return task.name === "watch" && (signs.TESTS.test(text) || !signs.WATCHES.test(text));
}

function servesBuild({ task, text }: Script): boolean {
  return !DEV_NAMES.includes(task.name) && !signs.devServerIn(text) &&
    (signs.PRODUCTION.test(text) || /\b(?:docusaurus|gatsby) serve\b/.test(text));
}

function chooseScript(folder: Folder): Script | undefined {
  const tasks = [...packageScripts(folder), ...denoTasks(folder)];
  const scripts = NAMES.flatMap((wanted) => tasks.filter(({ name }) => name === wanted))
    // A script that only calls another of these adds nothing, and would swallow our flags.
    .filter(({ name, body }) => name === "dev" || !NAMES.includes(ALIAS.exec(body)?.[1] ?? ""))
    .map((task) => ({ task, text: fullText(task, tasks) }));
  const starting = scripts.filter((script) => !isNoStart(script));
  return starting.find((script) => !servesBuild(script)) ?? starting[0];
}

/** The port that the server's own config names. */
function configuredPort(folder: Folder): number | undefined {
  const text = folder.text(...folder.names.filter((name) => CONFIG_FILE.test(name)));
  return Number(/\bport"?: *(\d{4,5})\b/.exec(text)?.[1]) || undefined;
}

/** Arguments reach only the script's last command. What the script says itself stays. */
function flagsFor({ body }: Task): string[] {
  const last = body.split(/&&|;|\|\|/).at(-1)!;
  const server =
    /["'|&#]| -- /.test(last.replace(/\w+=(["']).*?\1/g, "")) || signs.DELEGATES.test(last)
      ? undefined
      : signs.devServerIn(last);
  return [
    !/\s(?:--port|-p)\b|\bPORT=/.test(last) && server?.portFlag,
    !/\s(?:--host(?:name)?|-H)\b/.test(last) && server?.hostFlag,
  ].filter((flag) => typeof flag === "string");
}

/** Servers that share one `PORT` would fight over it, or miss each other. */
async function startsSeveralServers({ task, text }: Script): Promise<boolean> {
  const serves = (it: string) => signs.devServerIn(it) || signs.SCRIPT_SERVER.test(it);
  if (signs.RUNS_SEVERAL.test(text)) {
    const commands = text.split(/\n|["']\s+["']|\s&\s/);
    const starts = (it: string) => serves(it) || signs.DELEGATES.test(it) || /\bcd /.test(it);
    return commands.filter(starts).length > 1;
  }
  // Turborepo withholds it anyway.
  if (!/\s(?:-r|--recursive|--parallel|--workspaces|foreach|run-many)\b|lerna/.test(text)) {
    return false;
  }
  let count = 0;
  return (await workspaceFolders(task.folder)).some((member) =>
    serves(textsAt(member.json("package.json"), "scripts", task.name).join()) && ++count > 1
  );
}

export async function fromPackageScript(folder: Folder): Promise<Found | null> {
  const script = chooseScript(folder);
  if (!script) return null;
  const { task, text } = script;
  const flags = flagsFor(task);
  const dashes = task.needsDashes && flags.length > 0 ? ["--"] : [];
  const command = [taskCommand(task), ...dashes, ...flags].join(" ");
  const spec = specOfCommand("dev", command, task.file, text);
  const server = signs.devServerIn(text);
  if (onlyBuilds(text) || signs.DESKTOP_APP.test(text)) spec.ready = { kind: "uptime" };
  if (await startsSeveralServers(script)) spec.env = { PORT: null };
  if (flags.some((flag) => flag.startsWith("--port"))) spec.preferredPort = configuredPort(folder);
  const isFront = server || onlyBuilds(text) || signs.DELEGATES.test(text);
  return {
    folder,
    specs: [spec],
    part: signs.DESKTOP_APP.test(text) ? "whole" : isFront ? "front" : "back",
    text,
    usualPort: server?.usualPort,
    isScript: true,
    isLastResort: signs.MANUAL.test(text),
  };
}
