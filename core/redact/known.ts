// The one knowledge of which values are the user's secrets. Files are read as data: no code runs.
import { loadConfig } from "../../runtime/config/load.ts";
import { parseEnv } from "../../runtime/env/parse.ts";
import { attempt } from "../../runtime/errors.ts";
import { isFile, readBytesOrNull } from "../../runtime/files/read.ts";
import { below, readEntries } from "../../runtime/files/walk.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { isObject } from "../../runtime/json.ts";
import { layerIn } from "../../runtime/layers/home.ts";
import { chainFolders } from "../../runtime/layers/resolve.ts";
import { enabledSkillTree } from "../../runtime/layers/skills.ts";
import { decodeText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { readSchemaDocument } from "../env-schema/document.ts";
import { type Mask, Masker } from "./masker.ts";
import { secretsOf } from "./secrets.ts";

type Assignment = [name: string, value: string];

/** `.env`, `.env.local`, `.envrc`, `db.env`, and Wrangler's `.dev.vars`. */
const ENV_FILE = /^\.env(?!\.pl$)|\.env$|^\.dev\.vars/;
const MAX_ENV_FILE_MB = 4;
/** A monorepo keeps its env files in folders such as `apps/web`. */
const MAX_DEPTH = 2;
const MAX_FOLDERS = 200;
const NOT_OURS = /^(\.|(node_modules|vendor|target|dist|build)$)/;

function envFilesBelow(root: string, maxDepth: number): string[] {
  const files: string[] = [];
  const pending = [{ folder: root, depth: 0 }];
  for (const { folder, depth } of pending) {
    for (const { name, isDirectory } of readEntries(folder)) {
      const path = below(folder, name);
      if (!isDirectory && ENV_FILE.test(name) && isFile(path)) files.push(path);
      const goesOn = isDirectory && depth < maxDepth && pending.length < MAX_FOLDERS;
      if (goesOn && !NOT_OURS.test(name)) pending.push({ folder: path, depth: depth + 1 });
    }
  }
  return files;
}

/** These files are other tools' too, so what we would refuse to load still gives up its secrets. */
function assignmentsIn(path: string): Assignment[] {
  const bytes = attempt(() => readBytesOrNull(path, MAX_ENV_FILE_MB));
  if (!bytes) return [];
  const text = (attempt(() => decodeText(bytes)) ?? new TextDecoder().decode(bytes))
    .replaceAll("\r\n", "\n");
  const entriesOf = (part: string) => attempt(() => parseEnv(part, path));
  const entries = entriesOf(text) ?? text.split("\n").flatMap((line) => entriesOf(line) ?? []);
  return entries.flatMap(({ key, raw }) => {
    const unescaped = raw.replaceAll("\\n", "\n").replace(/\\(["\\$])|\$(\$)/g, "$1$2");
    const fallback = /^\$\{\w+:?-(.*)\}$/.exec(raw)?.[1] ?? raw;
    return [...new Set([raw, unescaped, fallback])].map((value): Assignment => [key, value]);
  });
}

/** Collectors, processes, checks and actions each hold theirs somewhere in the config. */
function assignmentsInConfig(value: unknown, key = ""): Assignment[] {
  if (Array.isArray(value)) return value.flatMap((item) => assignmentsInConfig(item));
  if (!isObject(value)) return key === "webhook" ? [[key, String(value)]] : [];
  return Object.entries(value).flatMap(([name, child]): Assignment[] => {
    const isList = key === "env" || key === "headers";
    return isList ? [[name, String(child ?? "")]] : assignmentsInConfig(child, name);
  });
}

/** Every value that a variable has had. One that another overrode is still a secret. */
export function everyValue({ env, callerEnv, envHistory, envIgnored }: Runtime): Assignment[] {
  const lines = [...envHistory, ...envIgnored];
  const assigned = lines.map(({ key, value }): Assignment => [key, value ?? ""]);
  return [...Object.entries(callerEnv), ...assigned, ...Object.entries(env)];
}

/** What the schemas mark as secret, with its default. A mistake elsewhere in one changes nothing. */
export async function declaredSecrets(runtime: Runtime, folders: string[] = []) {
  const schemas = await Promise.all(
    [...new Set([runtime.cwd, ...folders])].map((cwd) =>
      readSchemaDocument({ ...runtime, cwd }).catch(() => null)
    ),
  );
  return schemas
    .flatMap((schema) => isObject(schema?.document) ? Object.entries(schema.document) : [])
    .flatMap(([name, options]): Assignment[] => {
      return isObject(options) && options.secret ? [[name, String(options.default ?? "")]] : [];
    });
}

interface SecretSources {
  /** From `declaredSecrets`. */
  declared: Assignment[];
  /** Other projects whose text is shown too, such as a server's command line. */
  folders?: string[];
  /** Variables that are not secret, whatever their names suggest. */
  except?: string[];
}

export function knownSecrets(runtime: Runtime, sources: SecretSources): string[] {
  const { declared, except = [] } = sources;
  const folders = [...new Set(sources.folders)];
  const projects = [runtime.cwd, ...folders].flatMap((folder) => findCheckout(folder) ?? []);
  const skills = attempt(() => enabledSkillTree(runtime)) ?? [];
  const places = [runtime.home, runtime.cwd, ...chainFolders(runtime), ...folders, ...projects];
  const flat = [...places, ...places.map(layerIn), ...skills.flatMap(({ roots }) => roots)];
  const files = new Set([
    ...[...new Set(flat)].flatMap((folder) => envFilesBelow(folder, 0)),
    ...[...new Set(projects)].flatMap((folder) => envFilesBelow(folder, MAX_DEPTH)),
  ]);
  const declaredNames = new Set(declared.map(([name]) => name));
  const assignments = [
    ...everyValue(runtime),
    ...[...files].flatMap(assignmentsIn),
    ...assignmentsInConfig(attempt(() => loadConfig(runtime))),
    ...declared,
  ];
  return [
    ...secretsOf(assignments.filter(([name]) => !except.includes(name))),
    ...assignments.filter(([name]) => declaredNames.has(name)).map(([, value]) => value),
  ];
}

export async function secretsFor(runtime: Runtime, folders: string[] = []): Promise<string[]> {
  return knownSecrets(runtime, { declared: await declaredSecrets(runtime, folders), folders });
}

/** It reads files, so make one for each answer and not for each line. */
export async function maskerFor(runtime: Runtime, folders: string[] = []): Promise<Mask> {
  return new Masker(await secretsFor(runtime, folders)).mask;
}
