// What a skill's code and a hooked command are told through their environment.
import { loadConfig } from "../../runtime/config/load.ts";
import { readOwnTextOrNull } from "../../runtime/files/read.ts";
import type { HookResult } from "../../runtime/hooks/results.ts";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import type { Runtime } from "../../runtime/types.ts";

/** JSON from the variable `name`, or from the file that took its place for being too large. */
function published(name: string) {
  const file = Deno.env.get(`${name}_FILE`);
  return JSON.parse(Deno.env.get(name) || (file && readOwnTextOrNull(file)) || "null");
}

export function hookResults(): Record<string, HookResult> {
  return published("RESULT") ?? {};
}

export function lastHookResult(): (HookResult & { file: string }) | null {
  const last = published("LAST_RESULT");
  return last &&
    { file: last.file, stdout: last.STDOUT, stderr: last.STDERR, exit_code: last.exit };
}

export function currentSkill(runtime: Runtime) {
  const variable = (suffix: string) => Deno.env.get(`DEVELOPER_DASHBOARD_SKILL_${suffix}`) ?? "";
  const name = variable("NAME");
  if (!name) return null;
  return {
    name,
    root: variable("ROOT"),
    cliRoot: variable("CLI_ROOT"),
    configRoot: variable("CONFIG_ROOT"),
    dockerRoot: variable("DOCKER_ROOT"),
    stateRoot: variable("STATE_ROOT"),
    logsRoot: variable("LOGS_ROOT"),
    config(): JsonObject {
      const own = loadConfig(runtime)[`_${name}`];
      return isObject(own) ? own : {};
    },
  };
}
