// From a profile to what a driver connects to: variables are filled in and paths made absolute.
import { UserError } from "../../runtime/errors.ts";
import { exists } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { ownValue } from "../../runtime/json.ts";
import { dirname, expandHome, resolve } from "../../runtime/path.ts";
import { readText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Profile } from "./profiles.ts";
import { passwordVariable, type Settings } from "./settings.ts";
import { DEFAULT_PORTS } from "./types.ts";

export const IN_MEMORY = ":memory:";

export interface FileTarget {
  driver: "sqlite";
  file: string;
  readOnly: boolean;
}

export interface ServerTarget {
  driver: "postgres" | "mysql";
  /** A name, an address, or the absolute path of a socket. */
  host: string;
  port: number;
  database?: string;
  user?: string;
  password?: string;
  tls: NonNullable<Settings["tls"]>;
  /** The certificates to trust in place of the usual ones. */
  ca?: string;
  readOnly: boolean;
}

function fill(runtime: Runtime, { name }: Profile, text: string): string {
  return text.replace(/\$\{([A-Za-z_]\w*)\}/g, (_, variable: string) => {
    const value = ownValue(runtime.env, variable);
    if (value !== undefined) return value;
    throw new UserError(
      `The profile "${name}" needs the variable ${variable}, which is not set.`,
      "Set it in a .env file, or before the dashboard starts.",
    );
  });
}

/** A relative path starts in the folder that holds the profile's layer, wherever we run. */
function place(runtime: Runtime, profile: Profile, path: string): string {
  const layer = runtime.layers.findLast(({ root }) => profile.path.startsWith(root));
  const base = layer ? dirname(layer.root) : runtime.cwd;
  return resolve(base, expandHome(fill(runtime, profile, path), runtime.home));
}

function readAuthority(path: string): string {
  const certificates = readText(path);
  if (certificates) return certificates;
  throw new UserError(`There are no certificates at ${path}.`, 'Correct "ca_file" in the profile.');
}

function databaseFile(runtime: Runtime, profile: Profile): string {
  const { file } = profile.settings;
  return file === IN_MEMORY ? file : place(runtime, profile, file!);
}

/** A typed password stands in for the profile's own. */
export function targetOf(
  runtime: Runtime,
  profile: Profile,
  typedPassword?: string,
): FileTarget | ServerTarget {
  const { settings } = profile;
  const { driver, read_only: readOnly = false } = settings;
  if (driver === "sqlite") return { driver, readOnly, file: databaseFile(runtime, profile) };
  const filled = (text?: string) => text && fill(runtime, profile, text);
  const ownPassword = typedPassword ||
    (passwordVariable(settings) ? filled(settings.password) : settings.password);
  // The driver would look only in the process's environment, which lacks the env files' values.
  const defaultPassword = driver === "postgres" ? runtime.env.PGPASSWORD : undefined;
  return {
    driver,
    readOnly,
    host: filled(settings.host)!,
    port: settings.port ?? DEFAULT_PORTS[driver],
    database: filled(settings.database),
    user: filled(settings.user),
    password: ownPassword || defaultPassword,
    tls: settings.tls ?? "prefer",
    ca: settings.ca_file && readAuthority(place(runtime, profile, settings.ca_file)),
  };
}

/** An empty file is an empty SQLite database. */
export function createDatabaseFile(runtime: Runtime, profile: Profile): void {
  if (profile.settings.driver !== "sqlite") return;
  const file = databaseFile(runtime, profile);
  if (file !== IN_MEMORY && !exists(file)) writeFile(file, "");
}
