import { checkEnv, isProblem } from "../../core/envcheck/check.ts";
import { findSchema } from "../../core/envcheck/schema.ts";
import { envWarnings } from "../../runtime/env/warnings.ts";
import { UserError } from "../../runtime/errors.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { trustChecker } from "../../runtime/layers/trust.ts";
import { handOver } from "../../runtime/programs/hand-over.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import type { Context } from "../frame/command.ts";
import { printable, warn } from "../frame/output.ts";
import { plain, resultLines } from "./check-report.ts";

interface ExecOptions {
  schema?: string;
  environment?: string;
}

/** A default can set LD_PRELOAD as well as an env file can, so it needs the same trust. */
async function assertTrusted(runtime: Runtime, file: string): Promise<void> {
  const verdict = await trustChecker(runtime.home, runtime.callerEnv)(file);
  if (verdict.usable) return;
  throw new UserError(
    `Cannot use the defaults in ${file}, which came with a clone.`,
    `To allow it: ${builtInCall(runtime, "trust")} ${quoteForSh(verdict.checkout)}`,
  );
}

/** The defaults to add, once the environment has passed its check. */
async function checkedDefaults(runtime: Runtime, name: string, options: ExecOptions): Promise<Env> {
  const schema = await findSchema(runtime, options.schema);
  if (!schema) return {};
  const { results, defaults } = checkEnv(runtime, schema, options);
  const notable = results.filter((result) => isProblem(result) || result.status === "warn");
  resultLines(notable, plain).forEach((line) => warn(line));
  if (results.some(isProblem)) {
    const cause = `Did not run ${name}: the environment does not match ${schema.source}.`;
    throw new UserError(cause, "Set or fix these variables, and try again.");
  }
  const usesDefaults = Object.keys(defaults).length > 0;
  if (usesDefaults && schema.file && !options.schema) await assertTrusted(runtime, schema.file);
  return defaults;
}

export async function runChecked(argv: string[], options: ExecOptions, context: Context) {
  const { runtime, hooks } = context;
  if (runtime.envErrors.length > 0) {
    throw new UserError(`Did not run ${argv[0]}: an env file could not be loaded.`);
  }
  envWarnings(runtime).forEach((warning) => warn(printable(warning)));
  const defaults = await checkedDefaults(runtime, argv[0], options);
  return await handOver({ argv, cwd: runtime.cwd, env: { ...hooks.env, ...defaults } });
}
