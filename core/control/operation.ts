// An operation changes what runs. It is declared once, and the terminal, the page and agents call it.
import * as v from "valibot";
import { UserError } from "../../runtime/errors.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { trustChecker } from "../../runtime/layers/trust.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { join } from "../../runtime/path.ts";
import { checkoutOf } from "../../runtime/state/checkouts.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { ServiceLink } from "../service/verbs.ts";

export type Caller = "terminal" | "page" | "agent";

export interface OperationContext {
  /** Of the folder to act in. */
  runtime: Runtime;
  link: ServiceLink;
  caller: Caller;
  /** Aborted when the caller no longer waits. */
  signal?: AbortSignal;
}

export interface Operation<Schema extends v.GenericSchema = v.GenericSchema, Output = unknown> {
  input: Schema;
  /** Who may call it besides the terminal: the lowest role of the web app, and agents. */
  access: { page?: "helper" | "admin"; agent?: true };
  /** Typing a command in a folder is consent to run its code. A click is not. */
  runsProjectCode?: true;
  run(input: v.InferOutput<Schema>, context: OperationContext): Output | Promise<Output>;
}

export class NotAllowedError extends UserError {}

export function operation<Schema extends v.GenericSchema, Output>(
  declaration: Operation<Schema, Output>,
): Operation<Schema, Output> {
  return declaration;
}

async function isTrusted({ home, cwd, callerEnv }: Runtime): Promise<boolean> {
  const trust = await trustChecker(home, callerEnv)(join(checkoutOf(cwd), "Procfile"));
  return trust.usable && trust.approved;
}

/** Why this caller may not have the operation done here; null if it may. */
export async function objectionTo(
  { access, runsProjectCode }: Pick<Operation, "access" | "runsProjectCode">,
  { runtime, caller }: Pick<OperationContext, "runtime" | "caller">,
): Promise<string | null> {
  if (caller === "terminal") return null;
  if (!access[caller]) return "This can be done only in a terminal.";
  if (caller === "page") {
    if (!runsProjectCode || runtime.watchedProject || await isTrusted(runtime)) return null;
    return "The browser runs only projects that you trust or watch. " +
      "Watch this one, or use the terminal there.";
  }
  if (await isTrusted(runtime)) return null;
  return `An agent may act only in a trusted project. Ask the user to run ${
    builtInCall(runtime, "trust")
  } in ${checkoutOf(runtime.cwd)}.`;
}

/** Checks the caller and the input, and then runs the operation. */
export async function perform<Schema extends v.GenericSchema, Output>(
  declared: Operation<Schema, Output>,
  input: v.InferInput<Schema>,
  context: OperationContext,
): Promise<Output> {
  const objection = await objectionTo(declared, context);
  if (objection) throw new NotAllowedError(objection);
  const parsed = v.safeParse(declared.input, input);
  if (!parsed.success) {
    const [issue] = parsed.issues;
    throw new UserError(`Cannot use "${v.getDotPath(issue)}": ${issue.message}.`);
  }
  // The page only looks at a project until now, so none of its env code has run yet.
  const { cwd, callerEnv, passive } = context.runtime;
  const needsAll = passive && declared.runsProjectCode;
  const runtime = needsAll ? await loadRuntime({ cwd, callerEnv }) : context.runtime;
  return await declared.run(parsed.output, { ...context, runtime });
}
