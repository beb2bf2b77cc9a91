// A throwaway home in which tests run the built executable as a user would.
import { exists } from "../../runtime/files/read.ts";
import { ensureFolder, remove } from "../../runtime/files/store.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { dirname, fromFileUrl, join, resolve } from "../../runtime/path.ts";
import { type RunOptions, runProgram, type RunResult } from "../../runtime/programs/run.ts";
import type { Env } from "../../runtime/types.ts";
import { eventually } from "./wait.ts";

export const ROOT = fromFileUrl(new URL("../../", import.meta.url));
export const EXECUTABLE = join(ROOT, "dist", "dashboard");
export const FIXTURES = join(ROOT, "fixtures");

const COMMAND_TIMEOUT_MS = 120_000;

/** `cwd` is relative to the home; `env` is laid over the home's. */
type Options = Partial<Omit<RunOptions, "argv">>;

/** By another process: a test that forks while we hold the copy open would make it "busy" to run. */
export function copyExecutable(target: string): void {
  const { success } = new Deno.Command("cp", { args: [EXECUTABLE, target] }).outputSync();
  if (!success) throw new Error(`Cannot copy the executable to ${target}`);
}

/** A loopback port that was free a moment ago, below those that the system hands to clients. */
export function freePort(): number {
  while (true) {
    const port = 10_000 + Math.floor(Math.random() * 20_000);
    try {
      Deno.listen({ hostname: "127.0.0.1", port }).close();
      return port;
    } catch (error) {
      if (!(error instanceof Deno.errors.AddrInUse)) throw error;
    }
  }
}

/** Use as `await using home = new Home()`: leaving the block stops its services and removes it. */
export class Home {
  readonly box = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "dashboard-test-" }));
  readonly path = ensureFolder(join(this.box, "home"));
  readonly layer = join(this.path, ".developer-dashboard");
  readonly bin = ensureFolder(join(this.box, "bin"));
  readonly env: Env = {
    HOME: this.path,
    USER: "tester",
    TMPDIR: ensureFolder(join(this.box, "tmp")),
    // Shared, so that the executable unpacks once for all tests.
    XDG_CACHE_HOME: join(ROOT, "dist", ".cache", "tests"),
    PATH: `${this.bin}:${Deno.env.get("PATH")}`,
    // No test may reach the machine's own Docker.
    DOCKER_HOST: `unix://${join(this.box, "docker.sock")}`,
    SHELL: "/bin/sh",
    LANG: "C.UTF-8",
    TZ: "UTC",
    TERM: "dumb",
  };
  private readonly servedFolders = new Set<string>();

  constructor(executable = EXECUTABLE) {
    Deno.symlinkSync(executable, join(this.bin, "dashboard"));
  }

  /** A path relative to the home, in which a leading `DD` is the home layer. */
  at(path = "."): string {
    return resolve(this.path, path.replace(/^DD(?=\/|$)/, this.layer));
  }

  write(path: string, content: string | Uint8Array): string {
    ensureFolder(dirname(this.at(path)));
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(this.at(path), bytes, { mode: 0o600 });
    return this.at(path);
  }

  writeExecutable(path: string, content: string): string {
    Deno.chmodSync(this.write(path, content), 0o700);
    return this.at(path);
  }

  writeConfig(config: object): string {
    return this.write("DD/config/config.json", JSON.stringify(config));
  }

  read(path: string): string {
    return Deno.readTextFileSync(this.at(path));
  }

  /** The runtime as the product sees it from `cwd`, for calling the source directly. */
  runtime(cwd = ".") {
    return loadRuntime({ cwd: this.at(cwd), callerEnv: this.env });
  }

  /** Runs any program in this home. */
  exec(argv: string[], options: Options = {}): Promise<RunResult> {
    const place = { cwd: this.at(options.cwd), env: { ...this.env, ...options.env } };
    return runProgram({ timeoutMs: COMMAND_TIMEOUT_MS, ...options, ...place, argv });
  }

  /** For a service that is started in a way that `run` does not see. */
  stopsServiceIn(cwd: string): void {
    this.servedFolders.add(cwd);
  }

  /** Runs `dashboard`, whatever its status. */
  run(args: string[], options: Options = {}): Promise<RunResult> {
    const mayStartService = ["serve", "restart", "collector", "open"].includes(args[0]);
    if (mayStartService) this.servedFolders.add(options.cwd ?? ".");
    if (args[0] === "up") this.stopsServiceIn(".");
    return this.exec([join(this.bin, "dashboard"), ...args], options);
  }

  /** Runs `dashboard`, which must succeed, and gives what it printed. */
  async output(args: string[], options?: Options): Promise<string> {
    const { code, stdout, stderr } = await this.run(args, options);
    if (code !== 0) throw new Error(`dashboard ${args.join(" ")} ended with ${code}:\n${stderr}`);
    return stdout;
  }

  async json(args: string[], options?: Options) {
    return JSON.parse(await this.output(args, options));
  }

  /** Starts the service on loopback and gives its address, with no trailing slash. */
  async serve(flags: string[] = [], options?: Options): Promise<string> {
    const port = freePort();
    await this.output(["serve", "--host", "127.0.0.1", "--port", `${port}`, ...flags], options);
    return `${flags.includes("--ssl") ? "https" : "http"}://127.0.0.1:${port}`;
  }

  async git(cwd: string, ...args: string[]): Promise<string> {
    const author = ["-c", "user.name=Test", "-c", "user.email=test@example.test"];
    const { code, stdout, stderr } = await this.exec(["git", ...author, ...args], { cwd });
    if (code !== 0) throw new Error(`git ${args.join(" ")} failed:\n${stderr}`);
    return stdout.trim();
  }

  /** Makes a folder a git repository with everything in it committed. */
  async commitAll(folder: string): Promise<string> {
    await this.git(folder, "init", "-q", "-b", "main");
    await this.git(folder, "add", "-A");
    await this.git(folder, "commit", "-q", "--allow-empty", "-m", "Snapshot");
    return this.at(folder);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const cwd of this.servedFolders) await this.run(["stop"], { cwd }).catch(() => {});
    // A program that is on its way out may still write, as a shell saves its history.
    await eventually("the home is removed", () => {
      remove(this.box);
      return !exists(this.box);
    });
  }
}
