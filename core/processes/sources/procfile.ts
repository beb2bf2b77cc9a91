import { UserError } from "../../../runtime/errors.ts";
import { decodeFile } from "../../../runtime/text/decode.ts";
import { hintForLine } from "../../../runtime/text/hints.ts";
import { MAX_TEXT_MB, readBytes } from "../../../runtime/files/read.ts";
import type { Folder } from "../../manifests/folder.ts";
import { packageScripts } from "../../manifests/runners/scripts.ts";
import { fullText } from "../../manifests/task.ts";
import { isServer, plainSpec, type ProcessSpec } from "../spec.ts";
import { PROCESS_MANAGER, PRODUCTION } from "./commands.ts";
import { stepsOf } from "./instructions.ts";
import { toldCommands } from "./pages.ts";
import { type Found, whole } from "./source.ts";

const ENTRY = /^(\w[\w.-]*)\s*:\s*(\S.*)$/;
const READS_PROCFILE = new RegExp(
  `${PROCESS_MANAGER.source}|heroku local|Procfile|^nf |dashboard up`,
);
const WEB_SERVER =
  /\b(?:rails s(?:erver)?|runserver|uvicorn|flask run|artisan serve|phx\.server|next dev)\b/;
const COMMENT = /^\s*(?:#|\/\/)/;

/** The `NAME: COMMAND` lines of a Procfile. `release` runs at a deploy, so it is left out. */
export function parseProcfile(bytes: Uint8Array, file: string): ProcessSpec[] {
  const specs = new Map<string, ProcessSpec>();
  decodeFile(bytes, file).split("\n").forEach((written, index) => {
    const line = written.trim();
    if (line === "" || COMMENT.test(line)) return;
    const [, name, command] = ENTRY.exec(line) ?? [];
    if (!name || specs.has(name)) {
      const problem = name ? `"${name}" is listed twice` : "expected NAME: COMMAND";
      const hint = name ? undefined : hintForLine(written, index + 1);
      throw new UserError(
        `Cannot read ${file} at line ${index + 1}: ${problem}.`,
        hint ?? "Give each process one line, and start a comment with #.",
      );
    }
    specs.set(name, plainSpec(name, command));
  });
  specs.delete("release");
  return [...specs.values()];
}

function fromFile(folder: Folder, file?: string): Found | null {
  if (!file) return null;
  const specs = parseProcfile(readBytes(folder.at(file), MAX_TEXT_MB), folder.at(file));
  // The server may go by another name than `web`.
  const server = specs.find(({ name }) => isServer(name)) ??
    specs.find(({ command }) => WEB_SERVER.test(command));
  const ready = { kind: "port" } as const;
  return whole(
    folder,
    specs.map((spec) => ({ ...spec, source: file, ...spec === server && { ready } })),
  );
}

export function fromDevProcfile(folder: Folder): Found | null {
  return fromFile(folder, folder.first("Procfile.dev", "Procfile.development", "Procfile.local"));
}

function isForProduction(folder: Folder, command: string): boolean {
  const scripts = /\b(?:npm|pnpm|yarn|bun)\b/.test(command) ? packageScripts(folder) : [];
  const line = { name: "", folder, file: "package.json", argv: [], body: command };
  if (PRODUCTION.test(fullText(line, scripts))) return true;
  // The host compiles the program that the line names.
  const [program] = command.replace(/^\.\//, "").split(" ");
  const isCompiled = folder.first("go.mod", "Cargo.toml") !== undefined;
  return isCompiled && !folder.has(program) &&
    !/^(?:go|cargo|air|make|just|sh|bash|npm)$|=/.test(program);
}

/** The pages start the app for development, and with no tool that reads a Procfile. */
async function isBypassed(folder: Folder): Promise<boolean> {
  const [first] = await stepsOf(folder);
  return Boolean(first?.section.isForDevelopment) &&
    toldCommands(folder, READS_PROCFILE).length === 0;
}

/** One that was written for a host gives way to any command for development. */
export async function fromProcfile(folder: Folder): Promise<Found | null> {
  const found = fromFile(folder, folder.first("Procfile"));
  const server = found?.specs.find(({ name }) => isServer(name));
  // Rails starts Puma too, and on loopback.
  const isBarePuma = found?.specs.length === 1 && /\bpuma\b/.test(found.text) &&
    folder.has("bin/rails");
  const isLastResort = server &&
    (isBarePuma || isForProduction(folder, server.command) || await isBypassed(folder));
  return found && { ...found, isLastResort };
}
