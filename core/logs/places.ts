// Where each kind of log is.
import { attempt } from "../../runtime/errors.ts";
import { join, relative } from "../../runtime/path.ts";
import {
  checkoutFolder,
  checkoutOf,
  writableCheckoutFolder,
} from "../../runtime/state/checkouts.ts";
import { folderNameFor, homeStateFolder } from "../../runtime/state/folders.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Log } from "./stamps.ts";
import { LogWriter } from "./writer.ts";

const MAX_PROCESS_LOG_BYTES = 20 << 20;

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
