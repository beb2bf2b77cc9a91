// Masks every secret that we know of, in text that is about to leave for an agent.
import { loadConfig } from "../../runtime/config/load.ts";
import { loadEnvFiles } from "../../runtime/env/load.ts";
import { attempt } from "../../runtime/errors.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { isObject } from "../../runtime/json.ts";
import { layerIn } from "../../runtime/layers/home.ts";
import { envFilesIn } from "../../runtime/layers/resolve.ts";
import { enabledSkillTree } from "../../runtime/layers/skills.ts";
import { withoutTerminalCodes } from "../../runtime/text/printable.ts";
import type { Runtime } from "../../runtime/types.ts";
import { findSchema } from "../envcheck/mod.ts";
import { maskCredentials, secretsOf, valueMasker } from "../redact/secrets.ts";

export type Redact = (text: string) => string;

type Variable = [name: string, value: string];

/** Every value that a variable has had. One that a deeper file overrode is still a secret. */
function valuesIn({ callerEnv, envHistory }: Runtime): Variable[] {
  return [
    ...Object.entries(callerEnv),
    ...envHistory.map(({ key, value }): Variable => [key, value ?? ""]),
  ];
}

/** Reads env files that do not apply here, as data: none of their code runs. */
async function valuesInFiles(runtime: Runtime, paths: string[]): Promise<Variable[]> {
  const files = paths.map((path) => ({ path, approved: false }));
  return valuesIn(await loadEnvFiles({ ...runtime, passive: true }, files, true));
}

/** Collectors, processes and actions each have an `env` object somewhere in the config. */
function valuesInConfig(value: unknown, key = ""): Variable[] {
  if (Array.isArray(value)) return value.flatMap((item) => valuesInConfig(item));
  if (!isObject(value)) return [];
  if (key === "env") return Object.entries(value).map(([name, text]) => [name, String(text ?? "")]);
  return Object.entries(value).flatMap(([name, child]) => valuesInConfig(child, name));
}

/** `otherFolders` are projects whose text is shown too, such as a server's command line. */
export async function createRedactor(
  runtime: Runtime,
  otherFolders: string[] = [],
): Promise<Redact> {
  const folders = [
    ...enabledSkillTree(runtime).flatMap(({ roots }) => roots),
    ...otherFolders.flatMap((folder) => [folder, layerIn(folder)]),
  ];
  const leftOut = runtime.leftOut.flatMap(({ path }) => {
    if (isFolder(path)) return envFilesIn(path);
    return path.endsWith(".env") ? [path] : [];
  });
  const schema = await findSchema(runtime).catch(() => null);
  const declared = schema?.variables.filter(({ secret }) => secret) ?? [];
  const variables: Variable[] = [
    ...await valuesInFiles(runtime, [...folders.flatMap(envFilesIn), ...leftOut]),
    ...valuesInConfig(attempt(() => loadConfig(runtime))),
    ...declared.map(({ name, default: value }): Variable => [name, value ?? ""]),
  ];
  const byDeclaration = variables.filter(([name]) => declared.some((it) => it.name === name));
  const maskKnown = valueMasker([
    ...secretsOf(variables),
    ...byDeclaration.map(([, value]) => value),
  ]);
  // A colour code in the middle of a secret would hide it from the patterns.
  return (text) => maskCredentials(maskKnown(withoutTerminalCodes(text)));
}

/** Applies `change` to every string in JSON data. */
export function mapStrings<T>(data: T, change: (text: string) => string): T {
  return JSON.parse(
    JSON.stringify(data, (_, value) => typeof value === "string" ? change(value) : value),
  );
}

/** The end of a text that has been redacted. Cutting first could leave half a secret. */
export function endOf(redacted: string, maxLength: number): string {
  const text = redacted.trimEnd();
  return text.length > maxLength ? `…${text.slice(-maxLength).toWellFormed()}` : text;
}

/** The start of a text that has been redacted. */
export function startOf(redacted: string, maxLength: number): string {
  return redacted.length > maxLength ? `${redacted.slice(0, maxLength).toWellFormed()}…` : redacted;
}
