import { attempt, explainOrThrow, messageOf, UserError } from "../errors.ts";
import { readBytesOrNull } from "../files/read.ts";
import { ownValue } from "../json.ts";
import { portVariables } from "../state/ports.ts";
import { decodeText, encodingError } from "../text/decode.ts";
import type { Chain, Env, EnvAssignment, IgnoredAssignment, Runtime } from "../types.ts";
import { expandEntry, ExpansionError } from "./expand.ts";
import { callersNames, loadedNames, loadedRecord } from "./inherited.ts";
import { isLoaderVariable } from "./loader-variables.ts";
import { type EnvEntry, envError, parseEnv } from "./parse.ts";
import type { PerlSession } from "./perl.ts";

export type EnvFile = Chain["envFiles"][number] & {
  /** It is not trusted, but the app reads it too: what it names is unset, so as not to hide it. */
  onlyUnsets?: boolean;
};

type Line = EnvAssignment | IgnoredAssignment;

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

/** Code does not say what it read, so a value that holds the old one whole counts as extending it. */
function holdsWhole(value: string, old: string | null): boolean {
  return Boolean(old) && new RegExp(`(^|[\\s:;,])${RegExp.escape(old!)}($|[\\s:;,])`).test(value);
}

class EnvLoader {
  readonly runtime: Runtime;
  private readonly callers: Set<string>;
  private perl?: PerlSession;
  private ports?: Env;

  constructor(private readonly base: Runtime) {
    const { env, approvedEnv, envHistory, envIgnored, envErrors } = base;
    this.callers = callersNames(base.callerEnv);
    this.runtime = {
      ...base,
      env: { ...env },
      approvedEnv: { ...approvedEnv },
      envHistory: [...envHistory],
      envIgnored: [...envIgnored],
      envErrors: [...envErrors],
    };
  }

  /** A file counts whole or not at all. */
  async load(file: EnvFile): Promise<void> {
    if (file.onlyUnsets) return this.unsetNamesIn(file);
    const lines = await (file.path.endsWith(".pl") ? this.readPerl(file) : this.readPlain(file));
    for (const line of lines) {
      if ("reason" in line) {
        this.runtime.envIgnored.push(line);
        continue;
      }
      this.runtime.envHistory.push(line);
      assign(this.runtime.env, line);
      if (file.approved) assign(this.runtime.approvedEnv, line);
    }
  }

  /** Notes what came from files, so that a `dashboard` further in does not take it for the caller's. */
  async finish(): Promise<void> {
    await this.perl?.close();
    const { env, approvedEnv, envHistory } = this.runtime;
    const loaded = envHistory.map(({ key }) => key).filter((key) => !this.callers.has(key));
    const names = [...new Set([...loadedNames(this.base.env), ...loaded])];
    Object.assign(env, loadedRecord(env, names));
    Object.assign(approvedEnv, loadedRecord(approvedEnv, names));
  }

  private unsetNamesIn({ path }: EnvFile): void {
    for (const { key } of attempt(() => readEntries(path)) ?? []) {
      if (!this.callers.has(key)) delete this.runtime.env[key];
    }
  }

  private mayRunCode(file: EnvFile): boolean {
    return file.approved || this.runtime.grant === "code";
  }

  /** An approved file must not hand on what an unapproved one set, when nobody asked for it. */
  private envSeenBy(file: EnvFile): Env {
    const { passive, approvedEnv, env } = this.runtime;
    return passive && file.approved ? approvedEnv : env;
  }

  /** The assignment, with a reason if it must have no effect. */
  private judged(file: EnvFile, line: EnvAssignment): Line {
    const isRefinement = line.extendsItself || line.value === null;
    if (this.callers.has(line.key) && !isRefinement) return { ...line, reason: "caller" };
    const isAllowed = file.approved || this.runtime.grant || !isLoaderVariable(line.key);
    return isAllowed ? line : { ...line, reason: "untrusted" };
  }

  private async perlSession(file: EnvFile): Promise<PerlSession> {
    const { PerlSession } = await import("./perl.ts");
    return this.perl ??= new PerlSession(this.runtime.cwd, this.envSeenBy(file), file.path);
  }

  private async readPerl(file: EnvFile): Promise<Line[]> {
    if (!this.mayRunCode(file)) return [];
    const before = this.envSeenBy(file);
    const changes = await (await this.perlSession(file)).runFile(file.path, before);
    return Object.entries(changes).map(([key, value]) => {
      const previous = ownValue(before, key) ?? null;
      const line: EnvAssignment = { key, value, file: file.path, line: null, previous };
      if (value !== null && holdsWhole(value, previous)) line.extendsItself = true;
      return this.judged(file, line);
    });
  }

  private async callPerl(file: EnvFile, sub: string, env: Env): Promise<string> {
    return await (await this.perlSession(file)).call(sub, env).catch((error) => {
      throw new ExpansionError(messageOf(error), "Define it in an earlier, trusted .env.pl.");
    });
  }

  /** What one entry assigns: its own variable last, and before it those of `${NAME:=text}`. */
  private async expand(file: EnvFile, entry: EnvEntry, env: Env): Promise<Line[]> {
    const lines: Line[] = [];
    const notes: Partial<IgnoredAssignment> = entry.warning ? { warning: entry.warning } : {};
    const set = (key: string, value: string, details: Partial<IgnoredAssignment>) => {
      const previous = ownValue(env, key) ?? null;
      const place = { file: file.path, line: entry.line };
      const line = this.judged(file, { key, value, ...place, previous, ...details });
      if (!("reason" in line)) env[key] = value;
      lines.push(line);
    };
    const value = await expandEntry(entry, {
      home: this.runtime.home,
      env,
      onReference: (name) => {
        if (name === entry.key) notes.extendsItself = true;
        if (name === entry.key || !name.endsWith("_PORT") || Object.hasOwn(env, name)) return;
        notes.usesPorts = true;
        return ownValue(this.ports ??= portVariables(this.runtime), name);
      },
      callPerl: async (sub) => {
        if (this.mayRunCode(file)) return await this.callPerl(file, sub, env);
        notes.reason = "untrusted";
        return "";
      },
      assign: (name, value) => set(name, value, { extendsItself: true }),
      warn: (warning) => notes.warning ??= warning,
    }).catch((error) => {
      if (!(error instanceof ExpansionError)) throw error;
      throw envError(file.path, entry.line, error.problem, error.nextStep);
    });
    set(entry.key, value, notes);
    return lines;
  }

  private async readPlain(file: EnvFile): Promise<Line[]> {
    const env = { ...this.envSeenBy(file) };
    const lines: Line[] = [];
    let growth = 0;
    for (const entry of readEntries(file.path)) {
      lines.push(...await this.expand(file, entry, env));
      growth += lines.at(-1)!.value!.length - entry.raw.length;
      if (growth > MAX_FILE_GROWTH) {
        const problem = `its references add more than the limit of ${MAX_FILE_GROWTH} characters`;
        throw envError(file.path, entry.line, problem, "Keep long values in files of their own.");
      }
    }
    return lines;
  }
}

/** The runtime with `files` loaded in order. The last value wins, but not over the caller's. */
export async function loadEnvFiles(base: Runtime, files: EnvFile[], survivesBadEnv = false) {
  if (files.length === 0) return base;
  const loader = new EnvLoader(base);
  try {
    for (const file of files) {
      await loader.load(file).catch((error) => {
        const explanation = explainOrThrow(error);
        if (!survivesBadEnv) throw new UserError(explanation);
        loader.runtime.envErrors.push(explanation);
      });
    }
  } finally {
    await loader.finish();
  }
  return loader.runtime;
}
