// The TCP sockets that listen, as `ss` or `lsof` reports them.
import { UserError } from "../../runtime/errors.ts";
import type { Env } from "../../runtime/types.ts";
import { lsofProcesses, queryTool } from "./query.ts";

export interface Socket {
  port: number;
  /** What it is bound to, such as `127.0.0.1` or `::1`; `*` for every address. */
  address: string;
  /** Null where the system does not say, as for another user's process. */
  pid: number | null;
  program: string;
}

/** `127.0.0.53%lo:53`, `[::1]:3000` or `*:80` */
export function parseEndpoint(text: string): Pick<Socket, "address" | "port"> {
  const colon = text.lastIndexOf(":");
  const address = text.slice(0, colon).replace(/%.*|[[\]]/g, "").replace(/^::ffff:/, "");
  const isEvery = ["0.0.0.0", "::"].includes(address);
  return { address: isEvery ? "*" : address, port: Number(text.slice(colon + 1)) };
}

export function parseSs(output: string): Socket[] {
  return output.split("\n").filter((line) => line.startsWith("LISTEN")).map((line) => {
    const holders = Array.from(line.matchAll(/\("(.*?)",pid=(\d+),/g), ([, program, pid]) => {
      return { program, pid: Number(pid) };
    });
    // Workers share their parent's socket, and the parent was started first.
    const [parent = { pid: null, program: "" }] = holders.sort((a, b) => a.pid - b.pid);
    return { ...parseEndpoint(line.split(/\s+/)[3]), ...parent };
  });
}

export function parseLsof(output: string): Socket[] {
  return lsofProcesses(output).flatMap(({ pid, program, files }) =>
    files.map((file) => ({ ...parseEndpoint(file), pid, program }))
  );
}

/** One for each port and process, by port. Fails if the system has neither tool. */
export async function listeningSockets(env: Env): Promise<Socket[]> {
  // Another program of that name, as iproute2mac has one, prints other columns and no pids.
  const printed = Deno.build.os === "linux" ? await queryTool(["ss", "-ltnp"], env) : null;
  const fromSs = printed && /^(State|LISTEN)\b/.test(printed) ? printed : null;
  const lsof = ["lsof", "-nPw", "-iTCP", "-sTCP:LISTEN", "-Fpcn"];
  const fromLsof = fromSs ? "" : await queryTool(lsof, env);
  if (fromLsof === null) {
    throw new UserError(
      "Cannot list the ports: neither ss nor lsof answered.",
      "Install iproute2, which has ss, or lsof.",
    );
  }
  const sockets = fromSs ? parseSs(fromSs) : parseLsof(fromLsof);
  const firstOfEach = new Map(sockets.toReversed().map((it) => [`${it.port} ${it.pid}`, it]));
  return [...firstOfEach.values()].sort((a, b) => a.port - b.port || (a.pid ?? 0) - (b.pid ?? 0));
}

/** Whether other machines can reach what is bound to this address. */
export function isExposed({ address }: Pick<Socket, "address">): boolean {
  return !address.startsWith("127.") && address !== "::1";
}
