// The command that makes an app's tables. Without them it starts well, and answers with errors.
import { assetPath } from "../../runtime/executable/assets.ts";
import { exists } from "../../runtime/files/read.ts";
import { remove, writeFile } from "../../runtime/files/store.ts";
import { join } from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import {
  checkoutFolder,
  checkoutOf,
  writableCheckoutFolder,
} from "../../runtime/state/checkouts.ts";
import type { Runtime } from "../../runtime/types.ts";
import { currentFolder, type Folder } from "../manifests/folder.ts";
import { packageManagerOf, packageProgram } from "../manifests/node.ts";
import { pythonProgram } from "../manifests/python.ts";
import { tasksIn } from "../manifests/runners/registry.ts";
import { packageScripts } from "../manifests/runners/scripts.ts";
import { fullText, lastCommand, taskCalledBy } from "../manifests/task.ts";
import { findDeclaredIfReadable, unlessUnreadable } from "../processes/sources.ts";
import { enginesNeededBy } from "../processes/sources/databases.ts";
import { toldCommands } from "../processes/sources/pages.ts";
import { fromFlask } from "../processes/sources/python.ts";
import type { ProcessSpec } from "../processes/spec.ts";
import { projectFolders } from "./folders.ts";

/** With neither `probe` nor `config`, nothing tells which database it would change. */
export interface Migration {
  folder: Folder;
  command: string;
  /** Shell text that changes nothing, and prints the databases that the app's settings lead to. */
  probe?: string;
  /** The files that name the database's URL. */
  config?: string[];
  /** It may drop the tables that are there. */
  mayDrop?: boolean;
}

type Tool = (folder: Folder) => Omit<Migration, "folder"> | undefined;

const SCRIPT =
  /^(?:(?:db|database)[:-](?:migrate|push)|migrat(?:e|ions?))(?:[:-](?:run|up|latest|local|dev))?$/;
const FLASK_INIT =
  /^flask (?:--app[ =]\S+ )?((?:init|create|setup)[-_]?(?:db|tables|database)|forge)$/;

const SETTING = /(?<=^|\s)\w*(?:CONFIG|SETTINGS|ENV|DATABASE)\w*=[\w.:/@-]+ /g;
const DUE_FILE = "migration-due";

const probeFile = (language: string) =>
  quoteForSh(assetPath(`core/setup/probes/databases.${language}`));

const inPython = (folder: Folder, program: string) =>
  `${pythonProgram(folder, "python")} ${probeFile("py")} ${program}`;

const django: Tool = (folder) => {
  if (!/django/i.test(folder.text("manage.py"))) return;
  const command = `${pythonProgram(folder, "python")} manage.py migrate`;
  return { command, probe: inPython(folder, "manage.py showmigrations") };
};

const flask: Tool = (folder) => {
  const server = fromFlask(folder);
  if (!server) return;
  const option = / --app \S+/.exec(server.text)?.[0] ?? "";
  const tool = `${pythonProgram(folder, "flask")}${option}`;
  if (folder.text("migrations/env.py").includes("current_app")) {
    return { command: `${tool} db upgrade`, probe: inPython(folder, `flask${option} db current`) };
  }
  const init = FLASK_INIT.exec(toldCommands(folder, FLASK_INIT)[0] ?? "")?.[1];
  const probe = inPython(folder, `flask${option} routes`);
  return init ? { command: `${tool} ${init}`, probe, mayDrop: true } : undefined;
};

const alembic: Tool = (folder) => {
  if (!folder.has("alembic.ini")) return;
  const command = `${pythonProgram(folder, "alembic")} upgrade head`;
  return { command, probe: inPython(folder, "alembic current") };
};

const rails: Tool = (folder) => {
  if (!folder.has("bin/rails") || !folder.first("db/schema.rb", "db/structure.sql")) return;
  return { command: "bin/rails db:prepare", probe: `bin/rails runner ${probeFile("rb")}` };
};

const laravel: Tool = (folder) => {
  if (!folder.has("artisan")) return;
  // It would ask before it makes a SQLite file.
  return { command: "php artisan migrate --force", probe: `php ${probeFile("php")}` };
};

/** Not the project's own script, since `migrate dev` may reset the database. */
const prisma: Tool = (folder) => {
  if (!folder.has("package.json") || !folder.has("prisma/schema.prisma")) return;
  const verb = folder.below("prisma/migrations").names.length > 0 ? "migrate deploy" : "db push";
  const config = ["prisma/schema.prisma", "prisma.config.ts"];
  return { command: `${packageProgram(folder, "prisma")} ${verb}`, config };
};

const drizzle: Tool = (folder) => {
  const file = folder.first("drizzle.config.ts", "drizzle.config.js");
  // Until 0.21 its commands had other names.
  if (!file || /"drizzle-kit": *"\D*0\.(?:1\d|20)\./.test(folder.text("package.json"))) return;
  const out = /\bout: *["'](?:\.\/)?([\w/-]+)/.exec(folder.text(file))?.[1] ?? "drizzle";
  const verb = folder.below(out).names.length > 0 ? "migrate" : "push";
  // It would ask, and with no terminal ends well having done nothing.
  const asks = verb === "push" && /\bstrict: *true/.test(folder.text(file)) &&
    !Deno.stdin.isTerminal();
  return {
    command: `${packageProgram(folder, "drizzle-kit")} ${verb}`,
    config: asks ? undefined : [file],
  };
};

const ecto: Tool = (folder) =>
  /:ecto_sql\b/.test(folder.text("mix.exs"))
    ? { command: "mix do ecto.create + ecto.migrate" }
    : undefined;

const script: Tool = (folder) => {
  const name = packageScripts(folder).find(({ name }) => SCRIPT.test(name))?.name;
  return name ? { command: `${packageManagerOf(folder)} run ${name}` } : undefined;
};

const TOOLS = [django, flask, alembic, rails, laravel, prisma, drizzle, ecto, script];

/** What the server's own line sets, such as `APP_CONFIG=development`, may choose the database. */
async function settingsOfServer(folder: Folder, specs: ProcessSpec[]): Promise<string> {
  const { command = "" } =
    specs.find(({ cwd, ready, kind }) =>
      kind === "service" && ready.kind === "port" && cwd === folder.from(folder.root)
    ) ?? {};
  const tasks = await tasksIn(folder);
  const task = taskCalledBy(lastCommand(command).trim(), folder, tasks);
  return lastCommand(task ? fullText(task, tasks) : command).match(SETTING)?.join("") ?? "";
}

/** None if the app runs in containers, or `up` has a step of its own. */
export async function listMigrations(runtime: Runtime): Promise<Migration[]> {
  const declared = await findDeclaredIfReadable(runtime);
  const kinds = declared?.specs.map(({ kind }) => kind) ?? [];
  if (!kinds.includes("service") || kinds.includes("task")) return [];
  const all: Migration[] = [];
  for (const folder of projectFolders(currentFolder(runtime), declared)) {
    const found = TOOLS.values().map((tool) => tool(folder)).find(Boolean);
    if (!found) continue;
    const settings = found.probe &&
      await unlessUnreadable(settingsOfServer(folder, declared!.specs));
    const own = settings && { command: settings + found.command, probe: settings + found.probe };
    all.push({ ...found, ...own, folder });
  }
  // A root's script most likely calls the tool in one of its packages.
  if (all.some(isCheckable)) return all.filter(isCheckable);
  return all[0]?.folder.parent ? all : all.slice(0, 1);
}

export function isCheckable({ probe, config }: Migration): boolean {
  return Boolean(probe ?? config);
}

function lacksSqliteFile({ folder }: Migration): boolean {
  return enginesNeededBy([folder]).includes("sqlite") &&
    ![folder, ...folder.children].some(({ names }) =>
      names.some((it) => /\.(?:sqlite3?|db)$/.test(it))
    );
}

/** Once its dependencies are installed, only this tells a fresh clone from one that is in use. */
export function setMigrationDue(runtime: Runtime, isDue: boolean): void {
  const file = join(writableCheckoutFolder(runtime, checkoutOf(runtime.cwd)), DUE_FILE);
  if (isDue) writeFile(file, "");
  else remove(file);
}

/** `isFresh` says that there is something to install or copy. */
export async function dueMigrations(runtime: Runtime, isFresh: boolean): Promise<Migration[]> {
  const isDue = isFresh || exists(join(checkoutFolder(runtime, checkoutOf(runtime.cwd)), DUE_FILE));
  return (await listMigrations(runtime)).filter((it) => isDue || lacksSqliteFile(it));
}
