import { MAX_VARIABLE_BYTES } from "../env/inherited.ts";
import { explainOrThrow } from "../errors.ts";
import { remove } from "../files/store.ts";
import { toJson } from "../json.ts";
import { tempFolder } from "../layers/home.ts";
import { basename, isInside, relative } from "../path.ts";
import type { OutputListener } from "../programs/capture.ts";
import { runProgram } from "../programs/run.ts";
import { scriptProgram } from "../programs/script.ts";
import { toBytes } from "../text/decode.ts";
import type { Env, Runtime } from "../types.ts";
import { type HookOutcome, type HookResult, withoutResults } from "./results.ts";

export interface HookRun {
  files: string[];
  args: string[];
  env: Env;
  onStdout?: OutputListener;
  onStderr?: OutputListener;
}

/** The prefix of a temp file that holds results too large for the environment. */
export const SPILL_PREFIX = "dashboard-result-";
const STOP_MARKER = "[[STOP]]";
const CANNOT_START_STATUS = 127;

/** `NAME` holding the JSON, or `NAME_FILE` naming a file that lasts as long as this process. */
function publish(name: string, value: unknown, env: Env): Env {
  const json = toJson(value, 0);
  if (toBytes(json).length <= MAX_VARIABLE_BYTES) return { [name]: json };
  const file = Deno.makeTempFileSync({ dir: tempFolder(env), prefix: SPILL_PREFIX });
  globalThis.addEventListener("unload", () => {
    // A command that gave up writing leaves the file to the housekeeper.
    if (Deno.permissions.querySync({ name: "write" }).state === "granted") remove(file);
  });
  Deno.writeTextFileSync(file, json);
  return { [`${name}_FILE`]: file };
}

async function runHook(runtime: Runtime, file: string, run: HookRun): Promise<HookResult> {
  const { onStdout, onStderr } = run;
  try {
    const invocation = await scriptProgram(file, run.args, run.env, runtime.os);
    const options = { ...invocation, cwd: runtime.cwd, foreground: true, onStdout, onStderr };
    const { stdout, stderr, code } = await runProgram(options);
    return { stdout, stderr, exit_code: code };
  } catch (error) {
    const stderr = `Hook ${file}: ${explainOrThrow(error)}\n`;
    await onStderr?.(toBytes(stderr));
    return { stdout: "", stderr, exit_code: CANNOT_START_STATUS };
  }
}

/** Runs hooks in order. A failure stops nothing; `[[STOP]]` on stderr skips the later ones. */
export async function runHooks(runtime: Runtime, run: HookRun): Promise<HookOutcome> {
  const base = withoutResults(run.env);
  const results: HookOutcome["results"] = Object.create(null);
  let env = base;
  for (const file of run.files) {
    const result = await runHook(runtime, file, { ...run, env });
    const longName = isInside(runtime.home, file) ? relative(runtime.home, file) : file;
    results[basename(file) in results ? longName : basename(file)] = result;
    const last = { file, exit: result.exit_code, STDOUT: result.stdout, STDERR: result.stderr };
    env = { ...base, ...publish("RESULT", results, base), ...publish("LAST_RESULT", last, base) };
    if (result.stderr.includes(STOP_MARKER)) break;
  }
  return { env, results };
}
