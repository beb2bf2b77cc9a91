import { explain, messageOf, UserError } from "../errors.ts";
import { readBytesOrNull } from "../files/read.ts";
import { ownValue } from "../json.ts";
import { decodeText, encodingError } from "../text/decode.ts";
import type { Chain, Env, EnvAssignment, Runtime } from "../types.ts";
import { expandEntry, ExpansionError } from "./expand.ts";
import { type EnvEntry, envError, parseEnv } from "./parse.ts";
import type { PerlSession } from "./perl.ts";

type EnvFile = Chain["envFiles"][number];

const MAX_ENV_FILE_MB = 4;
/** What references may add to all the values of one file. */
const MAX_FILE_GROWTH = 1_048_576;

function assign(env: Env, { key, value }: EnvAssignment): void {
  if (value === null) delete env[key];
  else env[key] = value;
}

/** A comment may be in any encoding, but a value must not be misread. */
function readEntries(path: string): EnvEntry[] {
  const bytes = readBytesOrNull(path, MAX_ENV_FILE_MB) ?? new Uint8Array();
  const entries = parseEnv(decodeText(bytes), path);
  const unsound = entries.find(({ raw }) => /[\0\ufffd]/.test(raw));
  if (unsound) throw encodingError(path, unsound.line);
  return entries;
}

class EnvLoader {
  readonly runtime: Runtime;
  private perl?: PerlSession;

  constructor(base: Runtime) {
    const { env, approvedEnv, envHistory, envErrors } = base;
    this.runtime = {
      ...base,
      env: { ...env },
      approvedEnv: { ...approvedEnv },
      envHistory: [...envHistory],
      envErrors: [...envErrors],
    };
  }

  /** A file counts whole or not at all. */
  async load(file: EnvFile): Promise<void> {
    const assignments = file.path.endsWith(".pl")
      ? await this.readPerlFile(file)
      : await this.readPlainFile(file);
    for (const assignment of assignments) {
      this.runtime.envHistory.push(assignment);
      assign(this.runtime.env, assignment);
      if (file.approved) assign(this.runtime.approvedEnv, assignment);
    }
  }

  async close(): Promise<void> {
    await this.perl?.close();
  }

  private mayRunCode(file: EnvFile): boolean {
    return file.approved || !this.runtime.passive;
  }

  /** An approved file must not hand on what an unapproved one set, when nobody asked for it. */
  private envSeenBy(file: EnvFile): Env {
    const { passive, approvedEnv, env } = this.runtime;
    return passive && file.approved ? approvedEnv : env;
  }

  private async perlSession(file: EnvFile): Promise<PerlSession> {
    const { PerlSession } = await import("./perl.ts");
    return this.perl ??= new PerlSession(this.runtime.cwd, this.envSeenBy(file), file.path);
  }

  private async readPerlFile(file: EnvFile): Promise<EnvAssignment[]> {
    if (!this.mayRunCode(file)) return [];
    const before = this.envSeenBy(file);
    const changes = await (await this.perlSession(file)).runFile(file.path, before);
    return Object.entries(changes).map(([key, value]) => {
      return { key, value, file: file.path, line: null, previous: ownValue(before, key) ?? null };
    });
  }

  private async callPerl(file: EnvFile, sub: string, env: Env): Promise<string> {
    if (!this.mayRunCode(file)) return "";
    return await (await this.perlSession(file)).call(sub, env).catch((error) => {
      throw new ExpansionError(messageOf(error), "Define it in an earlier .env.pl.");
    });
  }

  private async readPlainFile(file: EnvFile): Promise<EnvAssignment[]> {
    const env = { ...this.envSeenBy(file) };
    const assignments: EnvAssignment[] = [];
    let growth = 0;
    for (const entry of readEntries(file.path)) {
      const { line } = entry;
      const warnings = entry.warning ? [entry.warning] : [];
      const set = (key: string, value: string, details?: { warning: string }) => {
        const previous = ownValue(env, key) ?? null;
        assignments.push({ key, value, file: file.path, line, previous, ...details });
        env[key] = value;
      };
      const value = await expandEntry(entry, {
        env,
        home: this.runtime.home,
        callPerl: (sub) => this.callPerl(file, sub, env),
        assign: set,
        warn: (warning) => warnings.push(warning),
      }).catch((error) => {
        if (!(error instanceof ExpansionError)) throw error;
        throw envError(file.path, line, error.problem, error.nextStep);
      });
      growth += value.length - entry.raw.length;
      if (growth > MAX_FILE_GROWTH) {
        const problem = `its references add more than the limit of ${MAX_FILE_GROWTH} characters`;
        throw envError(file.path, line, problem, "Keep long values in files of their own.");
      }
      set(entry.key, value, warnings.length > 0 ? { warning: warnings[0] } : undefined);
    }
    return assignments;
  }
}

/** The runtime with `files` laid over its environment, in order. */
export async function loadEnvFiles(base: Runtime, files: EnvFile[], survivesBadEnv = false) {
  if (files.length === 0) return base;
  const loader = new EnvLoader(base);
  try {
    for (const file of files) {
      await loader.load(file).catch((error) => {
        const explanation = explain(error);
        if (!explanation) throw error;
        if (!survivesBadEnv) throw new UserError(explanation);
        loader.runtime.envErrors.push(explanation);
      });
    }
  } finally {
    await loader.close();
  }
  return loader.runtime;
}
