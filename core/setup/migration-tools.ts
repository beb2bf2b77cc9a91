// Each tool's command that makes an app's tables, and how to learn which database it would change.
import { assetPath } from "../../runtime/executable/assets.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Folder } from "../manifests/folder.ts";
import { packageManagerOf, packageProgram } from "../manifests/node.ts";
import { pythonProgram } from "../manifests/python.ts";
import { packageScripts } from "../manifests/runners/scripts.ts";
import { fullText } from "../manifests/task.ts";
import { toldCommands } from "../processes/sources/pages.ts";
import { fromFlask } from "../processes/sources/python.ts";

/** With none of `probe`, `config` and `isFenced`, it is only named. */
export interface Migration {
  folder: Folder;
  command: string;
  /** Shell text that changes nothing, and prints the databases that the app's settings lead to. */
  probe?: string;
  /** The files that name the database's URL. */
  config?: string[];
  /** It is JavaScript throughout, so Node can keep it from reaching any other server. */
  isFenced?: boolean;
  /** It may drop the tables that are there. */
  mayDrop?: boolean;
}

type Tool = (folder: Folder) => Omit<Migration, "folder"> | undefined;

const SCRIPT =
  /^(?:(?:db|database)[:-](?:migrate|push)|migrat(?:e|ions?))(?:[:-](?:run|up|latest|local|dev))?$/;
const FLASK_INIT =
  /^flask (?:--app[ =]\S+ )?((?:init|create|setup)[-_]?(?:db|tables|database)|forge)$/;

const JS_TOOL = /\b(?:knex|sequelize|typeorm|node-pg-migrate|mikro-orm|kysely|node|tsx|ts-node)\b/;
const OTHER_TOOL =
  /\b(?:bun|deno|docker|psql|mysql|dbmate|wrangler|supabase|NODE_OPTIONS|reset|fresh|drop|force|\w+\.sh)\b/;

function hasOnlyJsDrivers(folder: Folder): boolean {
  const manifest = folder.text("package.json");
  return /"(?:pg|postgres|mysql2?)":/.test(manifest) && packageManagerOf(folder) !== "bun" &&
    !/sqlite|libsql|prisma|pglite|pg-native/.test(manifest);
}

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
    ...!asks && { config: [file], isFenced: hasOnlyJsDrivers(folder) },
  };
};

const ecto: Tool = (folder) =>
  /:ecto_sql\b/.test(folder.text("mix.exs"))
    ? { command: "mix do ecto.create + ecto.migrate" }
    : undefined;

const script: Tool = (folder) => {
  const scripts = packageScripts(folder);
  const task = scripts.find(({ name }) => SCRIPT.test(name));
  if (!task) return;
  const text = fullText(task, scripts);
  const isFenced = JS_TOOL.test(text) && !OTHER_TOOL.test(text) && hasOnlyJsDrivers(folder);
  return { command: `${packageManagerOf(folder)} run ${task.name}`, isFenced };
};

const TOOLS = [django, flask, alembic, rails, laravel, prisma, drizzle, ecto, script];

export function migrationOf(folder: Folder): Migration | undefined {
  const found = TOOLS.values().map((tool) => tool(folder)).find(Boolean);
  return found && { ...found, folder };
}
