import { dig, entriesAt, textsAt } from "../../../runtime/json.ts";
import { quoteForSh } from "../../../runtime/programs/shell.ts";
import type { Folder } from "../../manifests/folder.ts";
import { configuredSpec } from "../spec.ts";
import { type Found, LOOPBACK, whole } from "./source.ts";

function readinessOf(process: unknown): unknown {
  const [line] = textsAt(process, "ready_log_line");
  const [command] = textsAt(process, "readiness_probe", "exec", "command");
  const part = (key: string) => textsAt(process, "readiness_probe", "http_get", key)[0];
  if (line || command) return line ?? { command };
  if (!part("port")) return undefined;
  const origin = `${part("scheme") ?? "http"}://${part("host") ?? LOOPBACK}:${part("port")}`;
  return { http: origin.toLowerCase() + (part("path") ?? "/") };
}

export async function fromProcessCompose(folder: Folder): Promise<Found | null> {
  const file = folder.first("process-compose.yaml", "process-compose.yml");
  if (!file) return null;
  const document = await folder.document(file);
  const processes = entriesAt(document, "processes");
  const awaitedToEnd = processes.flatMap(([, process]) => entriesAt(process, "depends_on"))
    .filter(([, need]) => String(dig(need, "condition")).startsWith("process_completed"))
    .map(([name]) => name);
  const specs = processes.map(([name, process]) => {
    const variable = (key: string) => [process, document].flatMap((it) => textsAt(it, "vars", key));
    const filled = (text?: string) =>
      text?.replace(/\{\{ *\.(\w+) *\}\}/g, (all, key) => variable(key)[0] ?? all)
        .replaceAll("$$", "$");
    const assignments = [document, process].flatMap((it) => textsAt(it, "environment"));
    const entrypoint = textsAt(process, "entrypoint").map(quoteForSh).join(" ");
    const isDaemon = dig(process, "is_daemon") === true;
    return configuredSpec(name, {
      command: filled(textsAt(process, "command")[0] ?? entrypoint),
      kind: awaitedToEnd.includes(name) ? "task" : isDaemon ? "compose" : "service",
      stop: filled(textsAt(process, "shutdown", "command")[0]),
      autostart: dig(process, "disabled") !== true && dig(process, "is_foreground") !== true,
      cwd: filled(textsAt(process, "working_dir")[0]),
      env: Object.fromEntries(assignments.map((text) => text.split(/=(.*)/s, 2))),
      depends_on: entriesAt(process, "depends_on").map(([needed]) => needed),
      ready: readinessOf(process),
      restart: { always: "always", no: "never" }[textsAt(process, "availability", "restart")[0]],
    }, file);
  });
  return whole(folder, specs);
}
