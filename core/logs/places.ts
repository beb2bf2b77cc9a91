// Where each kind of log is.
import { attempt } from "../../runtime/errors.ts";
import { deepestLayer, isHomeRuntime } from "../../runtime/layers/locations.ts";
import { join, relative } from "../../runtime/path.ts";
import {
  checkoutFolder,
  checkoutOf,
  writableCheckoutFolder,
} from "../../runtime/state/checkouts.ts";
import {
  folderNameFor,
  homeStateFolder,
  stateFolderPath,
  writableStateFolder,
} from "../../runtime/state/folders.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import { localTimestamp } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Log } from "./stamps.ts";
import { appendToLog, LogWriter } from "./writer.ts";

const MAX_PROCESS_LOG_BYTES = 20 << 20;
const MAX_SERVICE_LOG_BYTES = 4 << 20;

/** `project` is the folder that declares the process. A checkout can hold several. */
export function processLog(runtime: Runtime, project: string, name: string): Log {
  const checkout = checkoutOf(project);
  const inner = project === checkout ? "" : folderNameFor(relative(checkout, project));
  return {
    name,
    file: join(checkoutFolder(runtime, checkout), "logs", inner, `${folderNameFor(name)}.log`),
    formerFile: join(homeStateFolder(runtime), "processes", md5Hex(project), `${name}.log`),
    maxBytes: MAX_PROCESS_LOG_BYTES,
  };
}

export function processLogWriter(runtime: Runtime, project: string, name: string): LogWriter {
  attempt(() => writableCheckoutFolder(runtime, checkoutOf(project)));
  return new LogWriter(processLog(runtime, project, name));
}

/** The home's is in its layer. A project's is with its state, where `git add -A` does not find it. */
export function serviceLog(runtime: Runtime): Log {
  const log = { name: "web", key: "", maxBytes: MAX_SERVICE_LOG_BYTES };
  const inLayer = join(deepestLayer(runtime), "logs", "dashboard.log");
  if (isHomeRuntime(runtime)) return { ...log, file: inLayer };
  const file = join(stateFolderPath(runtime), "logs", "dashboard.log");
  return { ...log, file, formerFile: inLayer };
}

/** As `serviceLog`, once the folder that it is in has been made and found to be private. */
export function writableServiceLog(runtime: Runtime): Log {
  const log = serviceLog(runtime);
  if (log.formerFile) writableStateFolder(runtime);
  return log;
}

/** Notes an event in the service's log. It never fails. */
export function logLine(runtime: Runtime, text: string): void {
  attempt(() => appendToLog(writableServiceLog(runtime), `${localTimestamp()} ${text}\n`));
}
