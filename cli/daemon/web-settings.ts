// The settings of the web service: flags over config over defaults.
import type { Config } from "../../runtime/config/schema.ts";
import { UserError } from "../../runtime/errors.ts";
import { isOn } from "../../runtime/json.ts";
import type { WebSettings } from "../../web/context.ts";

export const DEFAULT_SETTINGS: WebSettings = {
  host: "0.0.0.0",
  port: 7890,
  workers: 1,
  ssl: false,
  noEditor: false,
  noIndicators: false,
};

export const addressFlags = {
  host: { help: "The address to listen on; 0.0.0.0 at first", value: "HOST" },
  port: { help: "The port to listen on; 7890 at first", value: "PORT", integer: true },
} as const;

export const webFlags = {
  ...addressFlags,
  workers: { help: "How many script hosts stay warm; 1 at first", value: "N", integer: true },
  ssl: { help: "Serve HTTPS with a self-signed certificate" },
  "no-ssl": { help: "Serve plain HTTP again" },
  "no-editor": { help: "Serve pages without their editor or source", aliases: ["--no-endit"] },
  editor: { help: "Offer the editor again", aliases: ["--endit"] },
  "no-indicators": { help: "Leave out the top bar's right side", aliases: ["--no-indicator"] },
  indicators: { help: "Show the top bar's right side again", aliases: ["--indicator"] },
} as const;

export type WebFlags =
  & { host?: string; port?: number; workers?: number }
  & { [Name in "ssl" | "editor" | "indicators" as Name | `no-${Name}`]?: boolean };

function withoutBlanks(settings: Partial<WebSettings>): Partial<WebSettings> {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

/** Only what the config spells out. */
export function configuredSettings({ web }: Config): Partial<WebSettings> {
  const read = <T>(value: unknown, convert: (value: unknown) => T) =>
    value === undefined || value === null ? undefined : convert(value);
  return withoutBlanks({
    host: web?.host || undefined,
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

/** `host` and `port` count only where neither the flags nor the config name others. */
export function chooseSettings(
  config: Config,
  flags: WebFlags,
  { host, port }: Pick<WebSettings, "host" | "port"> = DEFAULT_SETTINGS,
): WebSettings {
  return checked({ ...DEFAULT_SETTINGS, host, port, ...askedSettings(config, flags) });
}

/** Where a browser on this machine finds the service. */
export function webAddress({ host, port, ssl }: WebSettings): string {
  const reachable = { "0.0.0.0": "127.0.0.1", "::": "::1" }[host] ?? host;
  const name = reachable.includes(":") && !reachable.startsWith("[") ? `[${reachable}]` : reachable;
  return `${ssl ? "https" : "http"}://${name}:${port}`;
}
