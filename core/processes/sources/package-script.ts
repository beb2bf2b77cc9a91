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
const ALIAS = /^(?:npm|pnpm|yarn|bun)(?: run)? ([\w:-]+)(?: --)?$/;

/** What a host runs after the build, in a project whose two halves have scripts of their own. */
const STARTS_BACK_END =
  /^(?:cd (?:backend|server) && [^&]+|npm [^&]*--prefix (?:backend|server)[^&]*)$/;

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
  const own = packageScripts(folder);
  const tasks = own.some(({ name }) => name === "dev") ? own : [...own, ...denoTasks(folder)];
  const scripts = tasks.filter(({ name }) => NAMES.includes(name))
    .sort((a, b) => NAMES.indexOf(a.name) - NAMES.indexOf(b.name))
    // A script that only calls another of these adds nothing, and would swallow our flags.
    .filter(({ name, body }) => name === "dev" || !NAMES.includes(ALIAS.exec(body)?.[1] ?? ""))
    .map((task) => ({ task, text: fullText(task, tasks) }));
  const starting = scripts.filter((script) => !isNoStart(script));
  return starting.find((script) => !servesBuild(script)) ?? starting[0];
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

async function foundScript(script: Script): Promise<Found> {
  const { task, text } = script;
  const flags = flagsFor(task);
  const dashes = task.needsDashes && flags.length > 0 ? ["--"] : [];
  const command = [taskCommand(task), ...dashes, ...flags].join(" ");
  const spec = specOfCommand("dev", command, task.file, text);
  const server = signs.devServerIn(text);
  const isBuild = !server && onlyBuilds(text);
  if (isBuild || signs.DESKTOP_APP.test(text)) spec.ready = { kind: "uptime" };
  if (await startsSeveralServers(script)) spec.env = { PORT: null };
  const isFront = server || isBuild || signs.DELEGATES.test(text);
  return {
    folder: task.folder,
    specs: [spec],
    part: signs.DESKTOP_APP.test(text) ? "whole" : isFront ? "front" : "back",
    text,
    usualPort: server?.usualPort,
    isScript: true,
    isLastResort: signs.MANUAL.test(text) ||
      (task.name === "start" && STARTS_BACK_END.test(task.body)),
  };
}

export async function fromPackageScript(folder: Folder): Promise<Found | null> {
  const script = chooseScript(folder);
  return script ? await foundScript(script) : null;
}

/** Libraries have `dev` scripts too, but those only build. */
export async function appsAmong(packages: Folder[]): Promise<Found[]> {
  const scripts = packages.flatMap((folder) => chooseScript(folder) ?? []);
  return await Promise.all(scripts.filter(({ text }) => !onlyBuilds(text)).map(foundScript));
}
