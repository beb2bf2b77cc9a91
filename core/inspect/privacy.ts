import type { Runtime } from "../../runtime/types.ts";
import { secretsOf } from "../redact/secrets.ts";
import { declaredSecrets } from "./facts/env-schema.ts";
import { identity } from "./facts/host.ts";
import type { Privacy } from "./redact.ts";
import type { Scan } from "./scan.ts";

/** Every value that a variable has had: one that an env file overrode is still a secret. */
export function everyValue({ env, callerEnv, envHistory }: Runtime): [string, string][] {
  const assigned = envHistory.map(({ key, value }): [string, string] => [key, value ?? ""]);
  return [...Object.entries(callerEnv), ...assigned, ...Object.entries(env)];
}

export async function privacyOf(scan: Scan): Promise<Privacy> {
  const variables = everyValue(scan.runtime);
  const declared = await declaredSecrets(scan);
  const byDeclaration = variables.filter(([name]) => declared.includes(name));
  const { user, host } = identity(scan);
  const { USER = "", LOGNAME = "", USERNAME = "", HOSTNAME = "" } = scan.env;
  return {
    home: scan.runtime.home,
    names: [user, host, host.split(".")[0], USER, LOGNAME, USERNAME, HOSTNAME],
    secrets: [...secretsOf(variables), ...byDeclaration.map(([, value]) => value), ...scan.secrets],
    values: variables.map(([, value]) => value),
    shownVariables: scan.settings.shownVariables.filter((name) => !declared.includes(name)),
  };
}
