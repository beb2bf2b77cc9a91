// `env allow` and `env deny`.
import { allowedFile, digestOf } from "../../core/shell-env/approvals.ts";
import { editJsonFile, type JsonEdit } from "../../runtime/config/edit-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { realPath } from "../../runtime/files/read.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { isObject, ownValue } from "../../runtime/json.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { basename, collapseHome, dirname, join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printable, printLines, warn } from "../frame/output.ts";
import { untrustedEnvFiles } from "./env-code.ts";

/** The path as the resolver has it: the file itself may be a link. */
function resolved(runtime: Runtime, file: string): string {
  const path = userPath(runtime, file);
  return join(realPath(dirname(path)), basename(path));
}

function shown(runtime: Runtime, path: string): string {
  return printable(collapseHome(path, runtime.home));
}

/** Gives each path the digest that `digestFor` says, and returns the paths that changed. */
function record(runtime: Runtime, paths: string[], digestFor: (path: string) => string | null) {
  const changed: string[] = [];
  editJsonFile(runtime, allowedFile(runtime.home), ({ files }) => {
    const known = isObject(files) ? files : {};
    const edits = paths.map((path): JsonEdit => [["files", path], digestFor(path) ?? undefined]);
    changed.push(...paths.filter((path, at) => ownValue(known, path) !== edits[at][1]));
    return edits;
  });
  return changed;
}

function notApplying(runtime: Runtime, path?: string): UserError {
  const untrusted = untrustedEnvFiles(runtime).find((file) => !path || file === path);
  if (untrusted) {
    const cause = `${shown(runtime, untrusted)} came with a clone, so it is left out.`;
    const commands = `${builtInCall(runtime, "trust")} && ${builtInCall(runtime, "env")} allow`;
    return new UserError(cause, `Read it, then run: ${commands}`);
  }
  const cause = path
    ? `${shown(runtime, path)} is not one of the env files that apply here.`
    : "No env file applies here.";
  return new UserError(cause, "Go to a folder with a .env, in your home or in a repository.");
}

export function allowEnvFiles(runtime: Runtime, files: string[]): void {
  const applying = runtime.envFiles.map(({ path }) => path);
  const paths = files.length > 0 ? files.map((file) => resolved(runtime, file)) : applying;
  const stranger = paths.find((path) => !applying.includes(path));
  if (stranger || paths.length === 0) throw notApplying(runtime, stranger);
  const changed = record(runtime, paths, digestOf);
  printLines(paths.map((path) => {
    const verb = changed.includes(path) ? "Allowed" : "Already allowed";
    return `${verb}: ${shown(runtime, path)}`;
  }));
  if (files.length === 0 && untrustedEnvFiles(runtime).length > 0) {
    warn(notApplying(runtime).message);
  }
}

export function denyEnvFiles(runtime: Runtime, files: string[]): void {
  const here = [...runtime.envFiles.map(({ path }) => path), ...untrustedEnvFiles(runtime)];
  const paths = files.length > 0 ? files.map((file) => resolved(runtime, file)) : here;
  const changed = record(runtime, paths, () => null);
  const lines = changed.map((path) => `No longer allowed: ${shown(runtime, path)}`);
  printLines(lines.length > 0 ? lines : ["Nothing was allowed."]);
}
