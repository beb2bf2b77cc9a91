// The variables that an env file may not set in a shell.
import { EXPORTS_VARIABLE, LOADED_VARIABLE } from "../../runtime/env/inherited.ts";

/** A shell runs what these hold, and a value must stay data. */
const RUN_BY_SHELLS = /^(R?PS\d|[RS]?PROMPT\d?|PROMPT_(COMMAND|EOL_MARK)|MAILPATH|(READ)?NULLCMD)$/;

/** A shell keeps these itself, or our own shell code needs them as they are. */
const OWNED_BY_SHELLS = /^(IFS|OPTIND|PWD|OLDPWD|SHLVL|PPID|E?[UG]ID|_|_dashboard_.*|fish_.*)$/;

/** These would change which files are allowed and trusted. */
const DECIDE_APPROVAL = [
  "HOME",
  "DEVELOPER_DASHBOARD_TRUST_ALL",
  EXPORTS_VARIABLE,
  LOADED_VARIABLE,
];

export function isShellName(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}

export function mayExport(name: string): boolean {
  return isShellName(name) && !RUN_BY_SHELLS.test(name) && !OWNED_BY_SHELLS.test(name) &&
    !DECIDE_APPROVAL.includes(name);
}
