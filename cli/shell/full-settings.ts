// The tables and limits of `--full`, for the shell code, so that it has no copy of its own.
import { STATUS_ARGUMENTS } from "../../core/git/status.ts";
import { MAX_STATUS_LENGTH, STATE_FILE_NAME } from "../../core/prompt/checkout-state.ts";
import { COUNTS, LONG_COMMAND_SECONDS, PART_STYLES } from "../../core/prompt/full-line.ts";
import { PARTS_FILE_NAME } from "../../core/prompt/parts.ts";
import { PORTS_EVERY_SECONDS, REFRESH_TIMEOUT_MS } from "../../core/prompt/refresh.ts";
import { GIT_GUARDS } from "../../runtime/git/command.ts";
import { OPERATION_FILES } from "../../runtime/git/operation.ts";
import { CHECKOUT_LINK_NAME } from "../../runtime/state/checkouts.ts";
import type { ShellSettings } from "./syntax.ts";

/** A pattern in the syntax that bash, zsh and fish share. */
function posixPattern({ source }: RegExp): string {
  return source.replaceAll("\\s", "[[:space:]]").replaceAll("\\w", "[[:alnum:]_]");
}

export function fullSettings(gitWaitMs: number): ShellSettings {
  const styles = Object.entries(PART_STYLES).map(([part, codes]) => [`style_${part}`, codes]);
  return {
    ...Object.fromEntries(styles),
    count_styles: COUNTS.map(({ codes, sign }) => `${codes} ${sign}`),
    operations: OPERATION_FILES.map((entry) => entry.join(" ")),
    long_seconds: LONG_COMMAND_SECONDS,
    // A shell reads lines, and without -z git quotes a name that has a line break.
    git_arguments: [...GIT_GUARDS.GUARD_ARGUMENTS, ...STATUS_ARGUMENTS.filter((it) => it !== "-z")],
    git_env: Object.entries(GIT_GUARDS.OFFLINE).map((entry) => entry.join("=")),
    redirecting: posixPattern(GIT_GUARDS.REDIRECTING),
    filter_pattern: posixPattern(GIT_GUARDS.MAY_NAME_FILTER),
    // To `timeout`, 0 means no limit.
    git_timeout: Math.max(gitWaitMs, 1) / 1000,
    max_output: MAX_STATUS_LENGTH,
    state_name: `${CHECKOUT_LINK_NAME}/${STATE_FILE_NAME}`,
    parts_name: `${CHECKOUT_LINK_NAME}/${PARTS_FILE_NAME}`,
    refresh: ["ps1", "--refresh", "--git-wait", String(gitWaitMs)],
    refresh_timeout: REFRESH_TIMEOUT_MS / 1000,
    ports_seconds: PORTS_EVERY_SECONDS,
  };
}
