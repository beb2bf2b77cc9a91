// The settings of the web service: flags over config over defaults.
import { isLoopbackHost } from "../../core/auth/local-names.ts";
import { editJsonFile, type JsonEdit } from "../../runtime/config/edit-json.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import type { Config } from "../../runtime/config/schema.ts";
import { explainOrThrow, UserError } from "../../runtime/errors.ts";
import { isObject, isOn, type JsonObject, toFlag } from "../../runtime/json.ts";
import { writableConfigFile } from "../../runtime/layers/locations.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { WebSettings } from "../../web/context.ts";
import { warn } from "../frame/output.ts";

export const DEFAULT_SETTINGS: WebSettings = {
  host: "127.0.0.1",
  port: 7890,
  workers: 1,
  ssl: false,
  noEditor: false,
  noIndicators: false,
};

export const addressFlags = {
  host: { help: "The address to listen on; 127.0.0.1 at first, 0.0.0.0 for all", value: "HOST" },
  port: { help: "The port to listen on; 7890 at first", value: "PORT", integer: true },
} as const;

export const webFlags = {
  ...addressFlags,
  workers: { help: "How many script hosts stay warm; 1 at first", value: "N", integer: true },
  ssl: { help: "Serve HTTPS with a self-signed certificate" },
  "no-ssl": { help: "Serve plain HTTP again" },
  "no-editor": { help: "Serve pages without their editor or source", aliases: ["--no-endit"] },
  editor: { help: "Offer the editor again" },
  "no-indicators": { help: "Leave out the top bar's right side", aliases: ["--no-indicator"] },
  indicators: { help: "Show the top bar's right side again" },
} as const;

export type WebFlags =
  & { host?: string; port?: number; workers?: number }
  & { [Name in "ssl" | "editor" | "indicators" as Name | `no-${Name}`]?: boolean };

function withoutBlanks(settings: Partial<WebSettings>): Partial<WebSettings> {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

const CONFIG_KEYS: Record<keyof WebSettings, string> = {
  host: "host",
  port: "port",
  workers: "workers",
  ssl: "ssl",
  noEditor: "no_editor",
  noIndicators: "no_indicators",
};

const SHARE_COMMAND = "dashboard restart --host 0.0.0.0 --ssl";

function hasEveryKey(web: JsonObject): boolean {
  return Object.values(CONFIG_KEYS).every((key) => key in web);
}

/** Releases before 6.0 saved every setting, their default of all interfaces among them. */
function hasUnaskedHost({ web }: Config): boolean {
  return web?.host === "0.0.0.0" && hasEveryKey(web) && !isOn(web.host_confirmed);
}

/** Only what the config spells out. */
export function configuredSettings(config: Config): Partial<WebSettings> {
  const { web } = config;
  const read = <T>(value: unknown, convert: (value: unknown) => T) =>
    value === undefined || value === null ? undefined : convert(value);
  return withoutBlanks({
    host: hasUnaskedHost(config) ? undefined : web?.host || undefined,
    port: read(web?.port, Number),
    workers: read(web?.workers, Number),
    ssl: read(web?.ssl, isOn),
    noEditor: read(web?.no_editor, isOn),
    noIndicators: read(web?.no_indicators, isOn),
  });
}

function flaggedSettings(flags: WebFlags): Partial<WebSettings> {
  const choice = (on: keyof WebFlags, off: keyof WebFlags) => {
    if (flags[on] && flags[off]) throw new UserError(`Use --${on} or --${off}, not both.`);
    return flags[on] || flags[off] ? Boolean(flags[on]) : undefined;
  };
  return withoutBlanks({
    host: flags.host,
    port: flags.port,
    workers: flags.workers,
    ssl: choice("ssl", "no-ssl"),
    noEditor: choice("no-editor", "editor"),
    noIndicators: choice("no-indicators", "indicators"),
  });
}

export function checked(settings: WebSettings): WebSettings {
  const { host, port, workers } = settings;
  if (host.trim() === "") throw new UserError("The host is empty.", "Use one such as 127.0.0.1.");
  if (!Number.isInteger(port) || port > 65_535) {
    throw new UserError(`${port} is no port.`, "Use a whole number up to 65535.");
  }
  if (!Number.isInteger(workers) || workers < 1) {
    throw new UserError(`Cannot run with ${workers} workers.`, "Use a whole number, 1 or more.");
  }
  return settings;
}

/** What the flags and the config spell out. */
export function askedSettings(config: Config, flags: WebFlags): Partial<WebSettings> {
  return { ...configuredSettings(config), ...flaggedSettings(flags) };
}

/** A running service keeps its port, where neither the flags nor the config name another. */
export function chooseSettings(
  config: Config,
  flags: WebFlags,
  { port }: Pick<WebSettings, "port"> = DEFAULT_SETTINGS,
): WebSettings {
  return checked({ ...DEFAULT_SETTINGS, port, ...askedSettings(config, flags) });
}

function keysToSave(config: Config, flags: WebFlags): JsonObject {
  const keys: JsonObject = hasUnaskedHost(config) ? { host: DEFAULT_SETTINGS.host } : {};
  for (const [name, value] of Object.entries(flaggedSettings(flags))) {
    keys[CONFIG_KEYS[name as keyof WebSettings]] = typeof value === "boolean"
      ? toFlag(value)
      : value;
  }
  const isComplete = Object.keys(keys).length > 0 && hasEveryKey({ ...config.web, ...keys });
  return isComplete ? { ...keys, host_confirmed: toFlag(true) } : keys;
}

/** Keeps what the flags name. Call it once they have worked, so that a mistyped port does not stick. */
export function saveWebFlags(runtime: Runtime, flags: WebFlags): void {
  const config = loadConfig(runtime);
  if (hasUnaskedHost(config) && flags.host === undefined) {
    warn(
      "An earlier release saved the host 0.0.0.0, but now only this machine can connect. " +
        `To let others in: ${SHARE_COMMAND}`,
    );
  }
  const keys = keysToSave(config, flags);
  if (Object.keys(keys).length === 0) return;
  try {
    editJsonFile(runtime, writableConfigFile(runtime), ({ web }): JsonEdit[] => {
      if (!isObject(web)) return [[["web"], keys]];
      return Object.entries(keys).map(([key, value]) => [["web", key], value]);
    });
  } catch (error) {
    warn(`These settings hold for this run only. ${explainOrThrow(error)}`);
  }
}

/** Null unless passwords and cookies would cross the network in the clear. */
export function plainNetworkWarning({ host, port, ssl }: WebSettings): string | null {
  if (ssl || isLoopbackHost(host)) return null;
  return `The web service is open to the network without TLS, on ${host} port ${port}.\n` +
    "Encrypt it with: dashboard restart --ssl. Or close it: dashboard restart --host 127.0.0.1";
}

/** For somebody who has just let in a user or a key: what else that takes, if anything. */
export function sharingAdvice(settings: WebSettings): string | null {
  if (!isLoopbackHost(settings.host)) return plainNetworkWarning(settings);
  return `Only this machine can connect. To open the service to others: ${SHARE_COMMAND}`;
}

/** Where a browser on this machine finds the service. */
export function webAddress({ host, port, ssl }: WebSettings): string {
  const reachable = { "0.0.0.0": "127.0.0.1", "::": "::1" }[host] ?? host;
  const name = reachable.includes(":") && !reachable.startsWith("[") ? `[${reachable}]` : reachable;
  return `${ssl ? "https" : "http"}://${name}:${port}`;
}
