import { environmentPath, viewEnvironment } from "../../core/http/environments.ts";
import { ENVIRONMENT_FILES } from "../../core/http/files.ts";
import { maskTemplate } from "../../core/http/secrets.ts";
import { looksSecret, REDACTED } from "../../core/redact/secrets.ts";
import { isFile } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Format, report } from "../frame/report.ts";

/** The path of an environment, given by its name or as a file. */
export function findEnvironment(runtime: Runtime, typed: string): string {
  const path = userPath(runtime, typed);
  const isStored = ENVIRONMENT_FILES.find(runtime, typed) !== null;
  return !isStored && isFile(path) ? path : environmentPath(runtime, typed);
}

export function printEnvironments(runtime: Runtime, format: Format | undefined): void {
  const all = ENVIRONMENT_FILES.names(runtime).map((name) => {
    return { name, path: environmentPath(runtime, name) };
  });
  report(all, format, () => ({
    head: ["Environment", "File"],
    rows: all.map(({ name, path }) => [name, path]),
    empty: "No environments yet. Add one with: dashboard http import FILE",
  }));
}

export function printVariables(runtime: Runtime, typed: string, format: Format | undefined): void {
  const { variables } = viewEnvironment(findEnvironment(runtime, typed));
  const shown = variables.map(({ key, value, enabled, isSecret, storedAt }) => {
    const isHidden = storedAt !== undefined || value !== "" && looksSecret(key);
    return { key, value: isHidden ? REDACTED : maskTemplate(value), enabled, secret: isSecret };
  });
  report(shown, format, () => ({
    head: ["Variable", "Value", "Enabled"],
    rows: shown.map(({ key, value, enabled }) => [key, value, enabled ? "yes" : "no"]),
    empty: "It holds no variables.",
  }));
}
