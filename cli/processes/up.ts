// `up` and `restart process`: start, wait until ready, and print the addresses.
import * as operations from "../../core/control/processes.ts";
import type { Runtime } from "../../runtime/types.ts";
import { performHere } from "../daemon/perform.ts";
import type { Format } from "../frame/report.ts";
import { reportProcesses } from "./report.ts";

export interface UpOptions {
  output?: Format;
  /** In seconds. */
  timeout?: number;
  restart?: boolean;
}

export async function up(runtime: Runtime, names: string[], options: UpOptions): Promise<void> {
  const { restart, timeout, output } = options;
  const operation = restart ? operations.restart : operations.up;
  const { statuses, started } = await performHere(operation, { names, timeout }, runtime);
  reportProcesses(statuses, started, output);
}
