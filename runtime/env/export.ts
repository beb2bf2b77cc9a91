import { entryPoint } from "../executable/self.ts";
import { withInstalledModules } from "../programs/perl.ts";
import { toBytes } from "../text/decode.ts";
import type { Env, Runtime } from "../types.ts";
import { MAX_VARIABLE_BYTES } from "./inherited.ts";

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
