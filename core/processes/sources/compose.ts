// The services of a Compose file: those that back the app, or else the whole file as the app.
import { gitFolderOf, isWorktree } from "../../../runtime/git/checkout.ts";
import { join, relative } from "../../../runtime/path.ts";
import { quoteForSh } from "../../../runtime/programs/shell.ts";
import { portVariable } from "../../../runtime/state/ports.ts";
import type { Env, Runtime } from "../../../runtime/types.ts";
import { type ComposeService, readServices } from "../../docker/compose-file.ts";
import { type ComposePlan, planCompose } from "../../docker/plan.ts";
import { BASE_NAMES, DEV_NAME, worktreeProjectName } from "../../docker/identity.ts";
import { readRequest } from "../../docker/request.ts";
import { hasFixedPort, worktreeOverride } from "../../docker/worktree-override.ts";
import type { Folder } from "../../manifests/folder.ts";
import { plainSpec, type ProcessSpec } from "../spec.ts";
import * as signs from "./commands.ts";
import { instructionsOf } from "./instructions.ts";

const SQL_ENGINE = /postgres|postgis|pgvector|timescale|mysql|mariadb|percona|mssql|cockroach/;
const NO_HTTP = new RegExp(
  `${SQL_ENGINE.source}|redis|valkey|keydb|dragonfly|mongo|memcache|rabbitmq|kafka|redpanda|` +
    "zookeeper|nats|cassandra|scylla|mosquitto|etcd|mail|smtp|pgbouncer",
);
const BACKING = new RegExp(
  `${NO_HTTP.source}|elasticsearch|opensearch|meilisearch|typesense|solr|minio|localstack|` +
    "azurite|clickhouse|influx|neo4j|couch|dynamodb|qdrant|keycloak|toxiproxy",
);
/** Tools that the app does not call, though some bear a database's name. */
const VIEWER = /admin|express|commander|insight|exporter|backup|socket-proxy|[-_]ui\b|dashboards/;
const APP_NAME =
  /(?:^|[-_])(?:app|web|api|server|backend|frontend|worker|client|site|ui|dev)(?:$|[-_])/;
const PROXY_OR_RUNTIME = /^(?:nginx|traefik|caddy|httpd|haproxy|node|python|ruby|php|golang)$/;
const FACES_USER = /nginx|caddy|gateway|frontend|^(?:web|app|ui|client)$/;
const ONE_OFF = /init|migrat|setup|seed|prestart|create/;

interface Compose {
  folder: Folder;
  plan: ComposePlan;
  services: ComposeService[];
  env: Env;
}

/** Before `setup`, the example tells which profiles `.env` will switch on. */
function profilesOf(folder: Folder): Env {
  const text = folder.text(folder.first(".env") ?? ".env.example");
  const profiles = /^(?:export )?COMPOSE_PROFILES=["']?([\w,.-]+)/m.exec(text)?.[1];
  return profiles ? { COMPOSE_PROFILES: profiles } : {};
}

/** `file` is one that Compose would not find by itself. */
async function resolveCompose(runtime: Runtime, folder: Folder, file?: string): Promise<Compose> {
  const withFiles = async (...files: string[]) => {
    const words = ["--project", folder.path, ...files.flatMap((file) => ["-f", file])];
    // Compose would look for it beside the file.
    if (file?.includes("/") && folder.has(".env")) words.push("--env-file", ".env");
    const plan = await planCompose(runtime, readRequest(words));
    // Services of the user's own layers and skills are no part of the project.
    const own = plan.layers.filter(({ name }) => name === "base" || name === "project");
    const env = { ...profilesOf(folder), ...runtime.env, ...plan.env };
    return { folder, plan, env, services: await readServices(own.flatMap((it) => it.files), env) };
  };
  if (file) return await withFiles(file);
  const dev = folder.names.find((name) => DEV_NAME.test(name));
  if (!dev || runtime.env.COMPOSE_FILE) return await withFiles();
  const [alone, base] = [await withFiles(dev), folder.first(...BASE_NAMES)];
  const standsAlone = alone.services.every(({ image, isBuilt }) => image || isBuilt);
  return standsAlone || !base ? alone : await withFiles(base, dev);
}

function isKnownBacking({ image, isBuilt }: ComposeService): boolean {
  return !isBuilt && BACKING.test(image) && !VIEWER.test(image);
}

function isApp(service: ComposeService, project: string): boolean {
  const { name, image, isBuilt, mountsProject, dependsOn } = service;
  if (isKnownBacking(service)) return false;
  return isBuilt || mountsProject || dependsOn.length > 0 || APP_NAME.test(name) ||
    PROXY_OR_RUNTIME.test(image) || image.includes(project) || name === project;
}

/** It lies in the worktree's git folder, and so goes when the worktree does. */
function overrideFile({ folder, services }: Compose): ProcessSpec["file"] {
  const project = worktreeProjectName(folder.path);
  const text = project && worktreeOverride(services, project);
  if (text) return { path: join(gitFolderOf(folder.root.path), `${project}.compose.yaml`), text };
}

function specOf(compose: Compose, project: Folder, name: string, action: string, only = "") {
  const { folder, plan } = compose;
  const file = overrideFile(compose);
  const fromRoot = (word: string) =>
    plan.files.includes(word) || word === folder.at(".env") ? relative(folder.path, word) : word;
  // With just its usual files, Compose finds them itself.
  const isUsual = !file && plan.layers.length === 1 &&
    BASE_NAMES.includes(fromRoot(plan.files[0])) &&
    !plan.files.some((it) => DEV_NAME.test(fromRoot(it)));
  const words = plan.command.filter((word) =>
    !isUsual || (word !== "-f" && !plan.files.includes(word))
  );
  if (file) words.push("-f", file.path);
  const tool = words.map((word) => quoteForSh(fromRoot(word))).join(" ");
  const { DDDC: _, ...forOwnFiles } = plan.env;
  return {
    ...plainSpec(name, `${tool} ${action} ${only}`.trim()),
    kind: "compose",
    file,
    // With its name, a project can be stopped even when its files are gone.
    stop: `${/^docker compose -p \S+/.exec(tool)?.[0] ?? tool} stop ${only}`.trim(),
    cwd: folder.from(project),
    env: plan.layers.length === 1 ? forOwnFiles : plan.env,
    ready: { kind: "uptime" },
    source: relative(project.path, plan.layers[0].files[0]),
  } satisfies ProcessSpec;
}

/** None where it is ours to choose: in a worktree, or where the file says `${DB_PORT}`. */
function hostPort({ folder }: Compose, service?: ComposeService): number | undefined {
  return isWorktree(folder.root.path) ? undefined : service?.ports[0]?.port;
}

/** An app that has the file's port written down would reach the main checkout's service. */
function portWarning({ folder }: Compose, service: ComposeService): string | undefined {
  const { name, ports: [first] } = service;
  const variable = portVariable(name);
  if (!isWorktree(folder.root.path) || !first?.port || !hasFixedPort(service)) return;
  if (folder.text(".env", ".env.local", ".env.development").includes(`\${${variable}`)) return;
  return `In this worktree ${name} has a port of its own, and ${first.port} is the main checkout's. ` +
    `To reach it, write \${${variable}} in .env.`;
}

/** What the app needs beside it. The app's own containers are left out. */
export async function backingSpecs(
  runtime: Runtime,
  folder: Folder,
  project: Folder,
  file?: string,
) {
  const compose = await resolveCompose(runtime, folder, file);
  const services = compose.services.filter(({ hasProfile }) => !hasProfile);
  const apps = services.filter((service) => isApp(service, folder.root.name.toLowerCase()));
  const needed = apps.flatMap(({ dependsOn }) => dependsOn);
  const isForContainers = apps.some((app) => app.mountsProject || app.isConfigured);
  function isBacking(service: ComposeService): boolean {
    const { name, image, ports, restartsAlways, dependsOn } = service;
    if (apps.some((app) => app === service || dependsOn.includes(app.name))) return false;
    // With no port, it is meant for an app that runs in a container too.
    if (ports.length === 0) return isKnownBacking(service) && !restartsAlways && !isForContainers;
    if (isKnownBacking(service) || VIEWER.test(image)) return !VIEWER.test(image);
    // An image that we do not know may be the app's own, unless its company says otherwise.
    const isAmongBacking = services.some((it) => isKnownBacking(it) || it.isBuilt);
    return needed.includes(name) || (isAmongBacking && !restartsAlways);
  }
  const backing = services.filter(isBacking);
  const engines = new Set(backing.flatMap(({ image }) => SQL_ENGINE.exec(image)?.[0] ?? []));
  return backing.map((service): ProcessSpec => {
    const { name, image } = service;
    // Several engines are there to choose from.
    const isOptional = engines.size > 1 && SQL_ENGINE.test(image) && !needed.includes(name);
    return {
      ...specOf(compose, project, name, "up -d --wait", quoteForSh(name)),
      autostart: !isOptional && !/test|e2e|selenium|playwright|cypress/.test(name),
      port: hostPort(compose, service),
      warning: portWarning(compose, service),
      http: NO_HTTP.test(image) ? false : undefined,
    };
  });
}

/** Whether the app is developed in a container: its pages say so, or only containers reach its database. */
export async function isOnlyForContainers(runtime: Runtime, folder: Folder): Promise<boolean> {
  const { services } = await resolveCompose(runtime, folder);
  if (!services.some(({ isBuilt }) => isBuilt)) return false;
  const databases = services.filter(({ name, image }) => SQL_ENGINE.test(`${image} ${name}`));
  const isShutIn = databases.length > 0 && databases.every(({ ports }) => ports.length === 0);
  const isMounted = services.some(({ mountsProject }) => mountsProject);
  const pages = instructionsOf(folder);
  const [contained, native] = [signs.COMPOSE_UP, signs.STARTS_NATIVELY].map((it) =>
    pages.search(it)
  );
  if (native >= 0) return isMounted && isShutIn && contained >= 0 && contained < native;
  return contained >= 0 ? isMounted || isShutIn : isMounted && isShutIn;
}

/** With `needsApp`, a file that holds only backing services gives none. */
export async function wholeFileSpecs(
  runtime: Runtime,
  folder: Folder,
  needsApp: boolean,
): Promise<ProcessSpec[]> {
  const compose = await resolveCompose(runtime, folder);
  const services = compose.services.filter(({ hasProfile }) => !hasProfile);
  if (services.length === 0 || (needsApp && services.every(isKnownBacking))) return [];
  // `--wait` takes a container that has done its job for one that failed.
  const action = services.some(({ name }) => ONE_OFF.test(name)) ? "up -d" : "up -d --wait";
  const published = services.filter(({ ports }) => ports.length > 0);
  const others = published.filter((service) => !isKnownBacking(service));
  const main = others.find(({ name }) => FACES_USER.test(name)) ??
    others.find(({ isBuilt }) => isBuilt) ?? others[0];
  const shown = main ?? published[0];
  const spec = specOf(compose, folder, "compose", action);
  const env = shown && isWorktree(folder.root.path)
    ? { ...spec.env, [portVariable(shown.name)]: `\${${portVariable(spec.name)}}` }
    : spec.env;
  return [{ ...spec, env, port: hostPort(compose, shown), http: main ? undefined : false }];
}
