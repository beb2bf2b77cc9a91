import { collapseHome } from "../../runtime/path.ts";
import { printable } from "../../runtime/text/printable.ts";
import { shortened } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { describeSockets, shortCommand } from "./list.ts";
import { listeningSockets } from "./sockets.ts";

const MAX_COMMAND_LENGTH = 120;

/**
 * Who listens on a port, for an error message: `process 4312 (node server.js) in ~/src/shop`.
 * Null if the system does not say.
 */
export async function portHolder(runtime: Runtime, port: number): Promise<string | null> {
  const { callerEnv, home } = runtime;
  const sockets = await listeningSockets(callerEnv).catch(() => []);
  const [holder] = await describeSockets(sockets.filter((it) => it.port === port), callerEnv, {
    everyUser: true,
  });
  if (!holder) return null;
  if (holder.pid === null) return "a process of another user";
  const place = holder.folder ? ` in ${collapseHome(holder.folder, home)}` : "";
  const command = shortened(shortCommand(holder), MAX_COMMAND_LENGTH);
  return printable(`process ${holder.pid} (${command})${place}`);
}
