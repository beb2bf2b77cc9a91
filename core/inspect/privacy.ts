import { declaredSecrets, everyValue, knownSecrets } from "../redact/known.ts";
import { identity } from "./facts/host.ts";
import type { Privacy } from "./redact.ts";
import type { Scan } from "./scan.ts";

export async function privacyOf(scan: Scan): Promise<Privacy> {
  const variables = everyValue(scan.runtime);
  const declared = await declaredSecrets(scan.runtime);
  const { user, host } = identity(scan);
  const { USER = "", LOGNAME = "", USERNAME = "", HOSTNAME = "" } = scan.env;
  return {
    home: scan.runtime.home,
    names: [user, host, host.split(".")[0], USER, LOGNAME, USERNAME, HOSTNAME],
    secrets: [...knownSecrets(scan.runtime, { declared }), ...scan.secrets],
    values: variables.map(([, value]) => value),
    shownVariables: scan.settings.shownVariables.filter((name) =>
      !declared.some(([it]) => it === name)
    ),
  };
}
