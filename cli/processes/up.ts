// `up` and `restart process`: start, wait until ready, and print the addresses.
import * as operations from "../../core/control/processes.ts";
import { warningsOf } from "../../core/processes/sources.ts";
import { processesHere } from "../../core/processes/state.ts";
import { startTimer } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { performHere } from "../daemon/perform.ts";
import { paint, printable, warn } from "../frame/output.ts";
import type { Format } from "../frame/report.ts";
import { reportProcesses } from "./report.ts";

export interface UpOptions {
  output?: Format;
  /** In seconds. */
  timeout?: number;
  restart?: boolean;
}

const SLOW_MS = 2000;

/** On a terminal, names each process that keeps the user waiting, once. */
function tellOfSlowStarts(runtime: Runtime): Disposable {
  const told = new Set<string>();
  function tell(): void {
    for (const { name, state } of processesHere(runtime)) {
      if (state !== "starting" || told.has(name)) continue;
      told.add(name);
      warn(paint("dim", `Waiting for ${name}…`, Deno.stderr));
    }
    cancel = startTimer(SLOW_MS, tell);
  }
  let cancel = Deno.stderr.isTerminal() ? startTimer(SLOW_MS, tell) : undefined;
  return { [Symbol.dispose]: () => cancel?.() };
}

export async function up(runtime: Runtime, names: string[], options: UpOptions): Promise<void> {
  const { restart, timeout, output } = options;
  const operation = restart ? operations.restart : operations.up;
  using _ = tellOfSlowStarts(runtime);
  const { plan, statuses, started } = await performHere(operation, { names, timeout }, runtime);
  for (const warning of warningsOf(plan)) warn(printable(warning));
  await reportProcesses(runtime, statuses, ({ name }) => started.includes(name), {
    format: output,
  });
}
