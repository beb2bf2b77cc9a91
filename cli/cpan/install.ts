// Installs Perl modules into the deepest layer, and adds them to its cpanfile.
import { auditModes } from "../../core/doctor/permissions.ts";
import { UserError } from "../../runtime/errors.ts";
import { withLock } from "../../runtime/files/locks.ts";
import { ensureFolder, writeFile } from "../../runtime/files/store.ts";
import { deepestLayer } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { localPerlRoot } from "../../runtime/programs/perl.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import { readText } from "../../runtime/text/decode.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { writeRaw } from "../frame/output.ts";

/** A name, then perhaps cpanm's `@VERSION` (exactly) or `~VERSION` (at least). */
const REQUEST = /^([A-Za-z_]\w*(?:::\w+)*)(?:([@~])(v?\d[\d._]*))?$/;

interface Module {
  name: string;
  request: string;
  requirement: string;
}

function readModule(request: string): Module {
  const [, name, sign, version] = REQUEST.exec(request) ?? [];
  if (!name) {
    const nextStep = "Write it as DBD::SQLite, DBD::SQLite@1.74 or DBD::SQLite~1.70.";
    throw new UserError(`"${request}" is not the name of a Perl module.`, nextStep);
  }
  const range = version ? `, '${sign === "@" ? "== " : ""}${version}'` : "";
  return { name, request, requirement: `requires '${name}'${range};` };
}

/** A database driver needs DBI. */
function wantedModules(requests: string[]): Module[] {
  const modules = requests.map(readModule);
  if (modules.some(({ name }) => name.startsWith("DBD::"))) modules.unshift(readModule("DBI"));
  return [...new Map(modules.map((module) => [module.name, module])).values()];
}

/** An existing line is kept, unless a version was asked for. */
function withRequirement(text: string, { name, request, requirement }: Module): string {
  const existing = new RegExp(`^requires[\\s(]*(['"]?)${name}\\1(?![\\w:])[^;]*;`, "m");
  if (existing.test(text)) return request === name ? text : text.replace(existing, requirement);
  return `${text}${text === "" || text.endsWith("\n") ? "" : "\n"}${requirement}\n`;
}

function record(cpanfile: string, modules: Module[]): void {
  const before = readText(cpanfile) ?? "";
  const after = modules.reduce(withRequirement, before);
  if (after !== before) writeFile(cpanfile, after);
}

export async function installModules(runtime: Runtime, requests: string[], env: Env) {
  const modules = wantedModules(requests);
  const cpanm = findProgram("cpanm", env);
  if (!cpanm) {
    const nextStep = "Install it; its package is usually called cpanminus.";
    throw new UserError(
      "Perl modules are installed by cpanm, and there is none on PATH.",
      nextStep,
    );
  }
  const layer = ensureFolder(deepestLayer(runtime));
  const local = localPerlRoot(layer);
  const show = (chunk: Uint8Array) => writeRaw(chunk, Deno.stderr);
  const { code } = await runProgram({
    argv: [cpanm, "--notest", "-L", local, ...modules.map(({ request }) => request)],
    cwd: layer,
    env,
    foreground: true,
    onStdout: show,
    onStderr: show,
  });
  // cpanm makes what it installs readable by all, which the doctor would report.
  auditModes(local, true);
  const cpanfile = join(layer, "cpanfile");
  if (code !== 0) {
    const nextStep = "Its output above says why.";
    throw new UserError(`cpanm ended with status ${code}, so ${cpanfile} is unchanged.`, nextStep);
  }
  withLock(layer, () => record(cpanfile, modules));
  return { cpanfile, local_root: local, modules: modules.map(({ name }) => name) };
}
