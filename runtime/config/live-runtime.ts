// A runtime and its config, kept as the files are now. Comparing stamps sees a save by rename, a
// new layer and a new skill alike, none of which a watch on a file would.
import { errorText } from "../errors.ts";
import { stampOf } from "../files/read.ts";
import { resolveChain } from "../layers/resolve.ts";
import { loadRuntime } from "../load.ts";
import type { Chain, Runtime } from "../types.ts";
import { loadConfig } from "./load.ts";
import type { Config } from "./schema.ts";
import { type ConfigSource, configSources, stampOfSources } from "./sources.ts";

/** A request sees a config file that was saved longer ago than this. */
const CHECK_INTERVAL_MS = 5;

function chainStamp({ layers, envFiles, repositoryConfig, leftOut, gitRoot }: Chain): string {
  const stamps = envFiles.map(({ path }) => stampOf(path));
  return JSON.stringify([layers, envFiles, repositoryConfig, leftOut, gitRoot, stamps]);
}

export class LiveRuntime {
  /** Counts the changes, mended and broken files among them. */
  revision = 0;
  private lastGoodConfig: Config;
  private envError: string | null = null;
  private configError: string | null = null;
  private seenChain: string;
  private configFiles: ConfigSource[] = [];
  private seenConfig: string;
  private checkedAt = 0;

  /** Fails if the config is broken, since there is no good one to fall back on. */
  constructor(public runtime: Runtime) {
    this.seenChain = chainStamp(runtime);
    this.findConfigFiles();
    this.seenConfig = stampOfSources(this.configFiles);
    this.lastGoodConfig = loadConfig(runtime);
  }

  /** The last config that was good. */
  get config(): Config {
    this.reloadIfStale();
    return this.lastGoodConfig;
  }

  /** Why the files cannot be used as they are now. */
  get error(): string | null {
    this.reloadIfStale();
    return this.envError ?? this.configError;
  }

  /** Looks for new layers, skills and env files too. */
  async refresh(): Promise<void> {
    const { cwd, callerEnv } = this.runtime;
    const stamp = chainStamp(await resolveChain(cwd, callerEnv));
    if (stamp !== this.seenChain) {
      this.seenChain = stamp;
      try {
        this.runtime = await loadRuntime({ cwd, callerEnv });
        this.envError = null;
      } catch (error) {
        this.envError = errorText(error);
      }
      this.revision++;
    }
    this.findConfigFiles();
    this.reloadIfChanged();
  }

  private findConfigFiles(): void {
    this.configFiles = configSources(this.runtime);
  }

  private reloadIfStale(): void {
    if (performance.now() - this.checkedAt > CHECK_INTERVAL_MS) this.reloadIfChanged();
  }

  private reloadIfChanged(): void {
    this.checkedAt = performance.now();
    const stamp = stampOfSources(this.configFiles);
    if (stamp === this.seenConfig) return;
    this.seenConfig = stamp;
    try {
      this.lastGoodConfig = loadConfig(this.runtime);
      this.configError = null;
    } catch (error) {
      this.configError = errorText(error);
    }
    this.revision++;
  }
}
