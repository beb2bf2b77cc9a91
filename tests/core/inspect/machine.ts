// A healthy machine for a test to break. Its PATH holds fakes and a few harmless real programs, so
// that no scan, deep or not, can start a real package manager.
import { Inspection } from "../../../core/inspect/inspection.ts";
import type { Level, Tier } from "../../../core/inspect/levels.ts";
import type { Report } from "../../../core/inspect/schema.ts";
import { ensureFolder } from "../../../runtime/files/store.ts";
import { join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { Home } from "../../support/home.ts";

const REAL_PROGRAMS = "sh git grep ps cat sleep touch";

/** Nothing listens on port 1, so a deep scan that a test did not prepare for stays here too. */
const SETTINGS = {
  timeout: 120,
  deep_budget: 120,
  probe_url: "http://127.0.0.1:1/",
  dns_server: "127.0.0.1:1",
};

export class Machine extends Home {
  readonly systemRoot = ensureFolder(join(this.box, "system"));
  readonly project = ensureFolder(this.at("shop"));

  constructor() {
    super();
    for (const name of REAL_PROGRAMS.split(" ")) this.link(name);
    Object.assign(this.env, { PATH: this.bin, DISPLAY: ":0" });
    this.fake("gcc", "gcc (Debian) 12.2.0");
    this.fake("make", "GNU Make 4.3");
    this.fake("df", "/dev/sda1 104857600 0 52428800 50% /");
    this.configure({});
  }

  link(name: string): void {
    Deno.symlinkSync(findProgram(name, Deno.env.toObject())!, join(this.bin, name));
  }

  configure(inspect: object): void {
    this.writeConfig({ inspect: { ...SETTINGS, ...inspect } });
  }

  script(name: string, body: string, folder = this.bin): string {
    return this.writeExecutable(join(folder, name), `#!/bin/sh\n${body}\n`);
  }

  /** A program that prints `output`, whatever it is asked. */
  fake(name: string, output: string, folder = this.bin): string {
    return this.script(name, `cat <<'END'\n${output}\nEND`, folder);
  }

  /** A section in `inspect.d` that prints this. */
  section(name: string, output: object): string {
    return this.fake(name, JSON.stringify(output), this.at("DD/inspect.d"));
  }

  async inspection(tier?: Tier): Promise<Inspection> {
    return new Inspection(await this.runtime("shop"), { tier, systemRoot: this.systemRoot });
  }

  async report(options: { tier?: Tier; level?: Level; names?: string[] } = {}): Promise<Report> {
    return await (await this.inspection(options.tier)).report(
      options.level ?? "secrets",
      options.names,
    );
  }

  /** `dashboard inspect` in the project. */
  inspect(...args: string[]) {
    return this.run(["inspect", ...args], { cwd: "shop" });
  }

  async inspectJson(...args: string[]) {
    return await this.json(["inspect", "-o", "json", ...args], { cwd: "shop" });
  }
}

/** The values of a section by label, from the groups whose title starts with `group`. */
export function valuesOf(report: Report, section: string, group = "") {
  const rows = report.sections[section].rows.filter((row) => row.group.startsWith(group));
  return Object.fromEntries(rows.map(({ label, value }) => [label, value]));
}

export function warningOf(report: Report, id: string) {
  return report.warnings.find((warning) => warning.id === id);
}
