// The web server within the service.
import { ScriptHostPool } from "../../core/script-host/pool.ts";
import type { LiveRuntime } from "../../runtime/config/live-runtime.ts";
import type { Service, WebSettings } from "../../web/context.ts";
import { startWebServer, type WebServer } from "../../web/server.ts";
import { checked, configuredSettings, webAddress } from "./web-settings.ts";

interface Running {
  server: WebServer;
  source: LiveRuntime;
  asked: WebSettings;
}

function differences(from: Partial<WebSettings>, to: Partial<WebSettings>): Partial<WebSettings> {
  const differs = ([key, value]: [string, unknown]) => from[key as keyof WebSettings] !== value;
  return Object.fromEntries(Object.entries(to).filter(differs));
}

export class WebComponent {
  private readonly hosts = new ScriptHostPool();
  private running: Running | null = null;
  private configured: Partial<WebSettings> = {};

  constructor(
    private readonly serviceFor: (source: LiveRuntime) => Omit<Service, "hosts">,
    private readonly log: (line: string) => void,
  ) {}

  get source(): LiveRuntime | null {
    return this.running?.source ?? null;
  }

  /** With the port that it really has. */
  get settings(): WebSettings | null {
    return this.running && { ...this.running.asked, port: this.running.server.port };
  }

  /** A server that runs with these settings already is left alone. */
  async ensure(source: LiveRuntime, asked: WebSettings): Promise<void> {
    const { running } = this;
    const changed = running && Object.keys(differences(running.asked, asked));
    if (!changed || changed.some((key) => key !== "workers")) {
      return await this.restart(source, asked);
    }
    running.asked = asked;
    this.hosts.size = asked.workers;
  }

  /** If the new settings cannot be had, the old ones come back. */
  async restart(source: LiveRuntime, asked: WebSettings): Promise<void> {
    const before = this.running;
    await this.stop();
    try {
      await this.start(source, asked);
    } catch (error) {
      if (before) await this.start(before.source, before.asked);
      throw error;
    }
  }

  /** Tells whether it was running. */
  async stop(): Promise<boolean> {
    const { running } = this;
    if (!running) return false;
    this.running = null;
    await running.server.close();
    await this.hosts.close();
    this.log("Stopped listening.");
    return true;
  }

  /** A key that is removed changes nothing, or emptying a file would open the default address. */
  async followConfig(): Promise<void> {
    if (!this.running) return;
    const { source, asked } = this.running;
    const before = this.configured;
    this.configured = configuredSettings(source.config);
    await this.ensure(source, checked({ ...asked, ...differences(before, this.configured) }));
  }

  private async start(source: LiveRuntime, asked: WebSettings): Promise<void> {
    this.hosts.size = asked.workers;
    this.configured = configuredSettings(source.config);
    const service = { ...this.serviceFor(source), hosts: this.hosts };
    this.running = { source, asked, server: await startWebServer(service, asked) };
    this.log(`Serving ${webAddress(this.settings!)} on ${asked.host}, as process ${Deno.pid}.`);
  }
}
