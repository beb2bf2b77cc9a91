// Homes in which the machine says no: to a user who is not root, and on a disk that is full.
import { remove } from "../../runtime/files/store.ts";
import { linesOf } from "../../runtime/files/streams.ts";
import { join } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import { copyExecutable, Home } from "./home.ts";
import { testWith } from "./needs.ts";

const NOBODY = 65534;
const IS_ROOT = Deno.uid() === 0;
const AS_NOBODY = ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups"];
const PRIVATE_MOUNTS = ["unshare", "--map-root-user", "--mount"];

/** Runs programs as a user whom file modes bind. Write its files with `shell`. */
export class OrdinaryHome extends Home {
  constructor() {
    super();
    // That user may be unable to reach the repository, or the cache in it.
    remove(join(this.bin, "dashboard"));
    copyExecutable(join(this.bin, "dashboard"));
    delete this.env.XDG_CACHE_HOME;
    if (!IS_ROOT) return;
    for (const path of [this.box, this.path, this.bin, this.env.TMPDIR]) {
      Deno.chownSync(path, NOBODY, NOBODY);
    }
  }

  override exec(argv: string[], options = {}) {
    return super.exec(IS_ROOT ? [...AS_NOBODY, ...argv] : argv, options);
  }

  override async [Symbol.asyncDispose]() {
    await shell(this, "chmod -R u+rwX .");
    await super[Symbol.asyncDispose]();
  }
}

export function testAsOrdinaryUser(name: string, test: (home: Home, t) => Promise<void>) {
  testWith([IS_ROOT ? "setpriv" : "chmod"], name, async (t) => {
    await using home = new OrdinaryHome();
    await test(home, t);
  });
}

/** Its home and temp folder are small disks that only its programs see. Use `shell` on them. */
class SmallDiskHome extends Home {
  private readonly script = 'for at; do mount -t tmpfs -o size=2m,mode=700 none "$at" || exit; ' +
    "done; echo mounted; read -r _";
  private readonly holder = spawnProgram({
    argv: [...PRIVATE_MOUNTS, "sh", "-c", this.script, "sh", this.path, this.env.TMPDIR],
    cwd: "/",
    env: this.env,
  }, { stdin: "piped", stdout: "piped", stderr: "null" });
  readonly mounted = linesOf(this.holder.stdout).next();

  override exec(argv: string[], options: { cwd?: string } = {}) {
    const enter = ["nsenter", "-t", `${this.holder.pid}`, "-U", "-m", "--preserve-credentials"];
    const inFolder = ["env", "-C", this.at(options.cwd)];
    return super.exec([...enter, ...inFolder, ...argv], { ...options, cwd: "." });
  }

  override async [Symbol.asyncDispose]() {
    await this.run(["stop"]);
    await this.holder.stdin.close();
    await this.holder.status;
    await super[Symbol.asyncDispose]();
  }
}

function mayMount(): boolean {
  if (!["unshare", "nsenter"].every((name) => findProgram(name, Deno.env.toObject()))) return false;
  const [program, ...args] = [...PRIVATE_MOUNTS, "mount", "-t", "tmpfs", "none", "/tmp"];
  return new Deno.Command(program, { args }).outputSync().success;
}

/** Skipped even in CI where mounting is forbidden, since no package can allow it. */
export function testOnSmallDisks(name: string, test: (home: Home, t) => Promise<void>) {
  const ignore = !mayMount();
  if (ignore) console.warn(`SKIPPED "${name}" (unshare cannot make a private mount here)`);
  Deno.test(`${name} [unshare]`, { ignore }, async (t) => {
    await using home = new SmallDiskHome();
    if ((await home.mounted).value !== "mounted") throw new Error("Cannot mount the small disks");
    await test(home, t);
  });
}

/** Runs sh text, which must succeed, as the home's programs run. Gives what it printed. */
export async function shell(home: Home, script: string, input?: string): Promise<string> {
  const { code, stdout, stderr } = await home.exec(["sh", "-ec", script], { input });
  if (code !== 0) throw new Error(`${script} ended with ${code}:\n${stderr}`);
  return stdout;
}
