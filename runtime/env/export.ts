import { entryPoint } from "../executable/self.ts";
import { withInstalledModules } from "../programs/perl.ts";
import { toBytes } from "../text/decode.ts";
import type { Env, Runtime } from "../types.ts";

/** Larger values are kept out of the environment: systems limit the size of one variable. */
export const MAX_VARIABLE_BYTES = 65_536;

function envAudit({ envHistory }: Runtime): Env {
  const latest = envHistory.map(({ key, value, file }) => [key, { value, envfile: file }]);
  const audit = JSON.stringify(Object.fromEntries(latest));
  const fits = toBytes(audit).length <= MAX_VARIABLE_BYTES;
  return latest.length > 0 && fits ? { DEVELOPER_DASHBOARD_ENV_AUDIT: audit } : {};
}

/** The environment for a user's code: the loaded one, where it came from, and how to call us. */
export function userCodeEnv(runtime: Runtime): Env {
  const loaded = runtime.passive ? runtime.approvedEnv : { ...runtime.env, ...envAudit(runtime) };
  return withInstalledModules({ ...loaded, DEVELOPER_DASHBOARD_ENTRYPOINT: entryPoint() }, runtime);
}
