import { dig, entriesAt, textsAt } from "../../../runtime/json.ts";
import type { Folder } from "../../manifests/folder.ts";
import { configuredSpec } from "../spec.ts";
import { type Found, whole } from "./source.ts";

const FILE = "pitchfork.toml";

function readinessOf(daemon: unknown): unknown {
  const [[output], [http], [port], [command]] = ["output", "http", "port", "cmd"]
    .map((kind) => textsAt(daemon, `ready_${kind}`));
  if (http) return { http };
  if (command) return { command };
  if (port) return { tcp: `localhost:${port}` };
  // It is a pattern there, so only a plain one means the same to us.
  return output && !/[\\^$*+?()[\]{}|]/.test(output) ? output : undefined;
}

export async function fromPitchfork(folder: Folder): Promise<Found | null> {
  if (!folder.has(FILE)) return null;
  const specs = entriesAt(await folder.document(FILE), "daemons").map(([name, daemon]) =>
    configuredSpec(name, {
      command: dig(daemon, "run"),
      kind: dig(daemon, "oneshot") === true ? "task" : "service",
      autostart: dig(daemon, "cron") === undefined,
      cwd: dig(daemon, "dir"),
      env: dig(daemon, "env"),
      port: [...textsAt(daemon, "port"), ...textsAt(daemon, "ready_port")][0],
      depends_on: textsAt(daemon, "depends"),
      ready: readinessOf(daemon),
    }, FILE)
  );
  return whole(folder, specs);
}
