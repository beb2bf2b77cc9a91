// A dev process as the project declares it, and the `processes` key of the config.
import * as v from "valibot";
import type { CheckConfig } from "../../runtime/config/collector-schema.ts";
import {
  quantity,
  section,
  setting,
  text,
  textList,
  variables,
} from "../../runtime/config/values.ts";
import { UserError } from "../../runtime/errors.ts";
import { isObject } from "../../runtime/json.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import { parseCheck } from "../checks/settings.ts";

/** A process is ready when it listens, has stayed up, prints a text, or passes a check or command. */
export type Readiness =
  | { kind: "port" | "uptime" }
  | { kind: "output"; text: string }
  | { kind: "command"; command: string }
  | { kind: "check"; check: CheckConfig };

export type RestartPolicy = "always" | "on-failure" | "never";

/** A `task` must end well before its dependents start. `compose` is a service of a Compose file. */
export type ProcessKind = "service" | "task" | "compose";

export interface ProcessSpec {
  name: string;
  kind: ProcessKind;
  command: string;
  /** Shell text that ends what `command` left running elsewhere, such as a container. */
  stop?: string;
  /** False if it starts only by name, or for a process that depends on it. */
  autostart: boolean;
  /** Relative to the project's folder. */
  cwd: string;
  env: Record<string, string | null>;
  /** A port that the project has fixed. */
  port?: number;
  /** A container that nothing points to. It gives way to a server that has its port already. */
  isSpare?: boolean;
  /** A port that the project names elsewhere. It is taken if it is free. */
  preferredPort?: number;
  dependsOn: string[];
  ready: Readiness;
  restart: RestartPolicy;
  /** False for what has no `http://` address, such as a database. */
  http?: boolean;
  /** `config`, or the file that it was found in, from the project's folder. */
  source: string;
  /** A file that its command names, to be written before it starts. */
  file?: { path: string; text: string };
  /** The words that start its only server, such as `astro dev`, where `command` hides the port. */
  innerServer?: string;
  /** It starts a container, which publishes the port that it prefers. */
  isPublished?: boolean;
  /** How many servers it seems to start side by side. */
  serverCount?: number;
  /** The one of those that the pages send a browser to. */
  toldPort?: number;
  /** What `up` has to say about how it was found. */
  warning?: string;
}

const MAX_PORT = 65_535;
const NAME = /^\w[\w.-]*$/;
const KINDS = ["service", "task", "compose"] as const;
const POLICIES = ["always", "on-failure", "never"] as const;

const processSchema = section({
  command: v.pipe(text, v.nonEmpty("some text"), v.description("Shell text to run.")),
  kind: setting(
    v.picklist(KINDS, "service, task or compose"),
    "A task must end with status 0 before its dependents start. So must the command of a compose " +
      "service, which then counts as up until it is stopped.",
  ),
  stop: setting(text, "Shell text that ends what the command left running, such as a container."),
  autostart: setting(v.boolean("true or false"), "If false, it starts only by name."),
  http: setting(v.boolean("true or false"), "If false, its port is shown with no http:// address."),
  cwd: setting(text, "The folder to run in, from the project's."),
  env: setting(variables, "Variables laid over the environment."),
  port: setting(quantity, "A fixed port, in place of a free one."),
  preferred_port: setting(quantity, "A port to take if it is free."),
  depends_on: setting(
    v.union([text, textList], "a list of names"),
    "Processes that must be ready first.",
  ),
  ready: setting(
    v.union([text, section({})], "text or a check"),
    'A text in its output, a collector check, {"listening": true} or {"command": TEXT}.',
  ),
  restart: setting(
    v.union([v.boolean(), v.picklist(POLICIES)], "true, false, always, on-failure or never"),
    "When it is started again after it ends; on-failure by default.",
  ),
});

/** For editors. A list of processes with a `name` each is read too. */
export const processesSchema = v.record(v.string(), v.union([text, processSchema]));

export function processError(name: string, problem: string, nextStep?: string): UserError {
  return new UserError(`Cannot run the process "${name}": ${problem}`, nextStep);
}

/** `web` and a `dev` script are expected to serve something. */
export function isServer(name: string): boolean {
  return name === "web" || name === "dev";
}

export function plainSpec(name: string, command: string): ProcessSpec {
  if (!NAME.test(name)) {
    throw processError(name, "its name is not valid.", "Use letters, digits, _, . and -.");
  }
  const ready: Readiness = { kind: isServer(name) ? "port" : "uptime" };
  const defaults = { kind: "service", autostart: true, cwd: ".", restart: "on-failure" } as const;
  return { ...defaults, name, command, env: {}, dependsOn: [], ready, source: "config" };
}

export function parsePort(name: string, value: unknown): number {
  const port = Number(value);
  if (Number.isInteger(port) && port > 0 && port <= MAX_PORT) return port;
  throw processError(
    name,
    `"${value}" is not a port.`,
    `Use a whole number from 1 to ${MAX_PORT}.`,
  );
}

function readinessOf(name: string, ready: string | CheckConfig): Readiness {
  if (typeof ready === "string") return { kind: "output", text: ready };
  if (ready.listening === true) return { kind: "port" };
  if (ready.listening === false) return { kind: "uptime" };
  if (typeof ready.output === "string") return { kind: "output", text: ready.output };
  if (typeof ready.command === "string") return { kind: "command", command: ready.command };
  try {
    // The real ports are filled in when it starts.
    parseCheck(withPorts(ready, () => "1"));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw processError(name, `"ready" cannot be used. ${error.message}`);
  }
  return { kind: "check", check: ready };
}

/** Fills in `$PORT` and `${NAME_PORT}`, in a text or in a check's texts. Unknown ones stay. */
export function withPorts<T>(value: T, valueOf: (name: string) => string | undefined): T {
  const reference = /\$\{((?:\w+_)?PORT)\}|\$((?:\w+_)?PORT)\b/g;
  const fill = (text: string) =>
    text.replace(reference, (whole, braced, bare) => valueOf(braced ?? bare) ?? whole);
  return JSON.parse(JSON.stringify(value), (_, it) => typeof it === "string" ? fill(it) : it);
}

/** A misspelt `depends_on` or `ready` would be ignored, and the process would start too soon. */
function rejectMisspeltKeys(name: string, entry: object): void {
  const known = [...Object.keys(processSchema.entries), "name", "comment"];
  for (const key of Object.keys(entry).filter((key) => !known.includes(key))) {
    const [meant] = nearestNames(key, Object.keys(processSchema.entries));
    if (meant) {
      throw processError(name, `it has the unknown key "${key}".`, `Did you mean "${meant}"?`);
    }
  }
}

/** Other tools' files are put in these terms too, and give their name as `source`. */
export function configuredSpec(name: string, entry: unknown, source = "config"): ProcessSpec {
  const parsed = v.safeParse(processSchema, typeof entry === "string" ? { command: entry } : entry);
  if (!parsed.success) {
    const [issue] = parsed.issues;
    const key = v.getDotPath(issue);
    const problem = issue.input === undefined ? "is missing" : `must be ${issue.message}`;
    throw processError(
      name,
      `${key ? `"${key}"` : "it"} ${problem}.`,
      `Fix it in ${source === "config" ? '"processes" in the config' : source}.`,
    );
  }
  rejectMisspeltKeys(name, parsed.output);
  const {
    command,
    kind,
    stop,
    autostart,
    http,
    cwd,
    env,
    port,
    preferred_port,
    depends_on,
    ready,
    restart,
  } = parsed.output;
  const spec = plainSpec(name, command);
  const values = Object.entries(env ?? {}).map((
    [key, value],
  ) => [key, value === null ? null : String(value)]);
  const fixedPort = port ?? env?.PORT;
  return {
    ...spec,
    source,
    kind: kind ?? spec.kind,
    stop: stop || undefined,
    autostart: autostart ?? true,
    http: http ?? undefined,
    cwd: cwd || spec.cwd,
    env: Object.fromEntries(values),
    port: fixedPort === undefined || fixedPort === null ? undefined : parsePort(name, fixedPort),
    preferredPort: preferred_port ? parsePort(name, preferred_port) : undefined,
    dependsOn: [depends_on ?? []].flat(),
    ready: ready ? readinessOf(name, ready) : spec.ready,
    restart: restart === false ? "never" : POLICIES.find((it) => it === restart) ?? spec.restart,
  };
}

/** Reads the value of `processes`: an object by name, or a list whose entries have a `name`. */
export function configuredSpecs(processes: unknown): ProcessSpec[] {
  if (Array.isArray(processes)) {
    return processes.map((entry) =>
      configuredSpec(isObject(entry) ? String(entry.name ?? "") : "", entry)
    );
  }
  if (isObject(processes)) {
    return Object.entries(processes).map(([name, entry]) => configuredSpec(name, entry));
  }
  throw new UserError(
    '"processes" in the config must be an object.',
    'Write it as {"web": {"command": "npm start"}}.',
  );
}

function configuredReadiness({ name, ready }: ProcessSpec): unknown {
  if (ready.kind === "output") return ready.text;
  if (ready.kind === "command") return { command: ready.command };
  if (ready.kind === "check") return ready.check;
  const listening = ready.kind === "port";
  return listening === isServer(name) ? undefined : { listening };
}

/** The entry of `processes` that `configuredSpec` reads back as `spec`. Defaults are undefined. */
export function configEntry(spec: ProcessSpec) {
  const plain = plainSpec(spec.name, spec.command);
  const unlessPlain = <Key extends keyof ProcessSpec>(key: Key) =>
    JSON.stringify(spec[key]) === JSON.stringify(plain[key]) ? undefined : spec[key];
  return {
    command: spec.command,
    kind: unlessPlain("kind"),
    stop: spec.stop,
    autostart: unlessPlain("autostart"),
    cwd: unlessPlain("cwd"),
    env: unlessPlain("env"),
    port: spec.port,
    preferred_port: spec.preferredPort,
    http: spec.http,
    depends_on: unlessPlain("dependsOn"),
    ready: configuredReadiness(spec),
    restart: unlessPlain("restart"),
  };
}
