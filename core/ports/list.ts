import { realPath } from "../../runtime/files/read.ts";
import { groupsAbove, readProcessTable } from "../../runtime/programs/tree.ts";
import type { Env } from "../../runtime/types.ts";
import { maskCredentials } from "../redact/secrets.ts";
import { type PublishedPort, publishedPorts } from "./docker.ts";
import { processFolders } from "./query.ts";
import { listeningSockets, type Socket } from "./sockets.ts";

export interface Port extends Socket {
  /** The process groups of its process and of that one's ancestors. None for a container. */
  groups: number[];
  /** The command line, with credentials masked. */
  command: string;
  /** The process's current folder, or the container's Compose folder. */
  folder: string | null;
  container: string | null;
}

export interface PortOptions {
  /** Also asks Docker for its published ports. */
  docker?: boolean;
  /** Also lists other users' ports. */
  everyUser?: boolean;
  /** Leaves command lines whole, for a caller that redacts them itself. */
  unmasked?: boolean;
  /** Skips the folders, which cost a program each. */
  withoutFolders?: boolean;
}

/** Adds what the system knows of each socket's process. */
export async function describeSockets(
  sockets: Socket[],
  env: Env,
  { everyUser, unmasked, withoutFolders }: PortOptions = {},
) {
  const pids = [...new Set(sockets.flatMap(({ pid }) => pid ?? []))];
  const [table, folders] = await Promise.all([
    pids.length > 0 ? readProcessTable() : [],
    processFolders(withoutFolders ? [] : pids, env),
  ]);
  return sockets.flatMap((socket): Port[] => {
    const process = table.find(({ pid }) => pid === socket.pid);
    const isOurs = socket.pid !== null && (!process || process.uid === Deno.uid());
    if (!isOurs && !everyUser) return [];
    const commandLine = process?.commandLine ?? socket.program;
    return [{
      ...socket,
      groups: process ? groupsAbove(table, process.pid) : [],
      command: unmasked ? commandLine : maskCredentials(commandLine),
      folder: folders.get(socket.pid ?? 0) || null,
      container: null,
    }];
  });
}

function containerPort({ folder, ...published }: PublishedPort): Port {
  const process = { pid: null, groups: [], program: "docker" };
  const command = `docker: ${published.container}`;
  return { ...published, ...process, command, folder: folder && realPath(folder) };
}

/** The user's listening TCP ports, by number. Fails if the system has neither `ss` nor `lsof`. */
export async function listPorts(env: Env, options: PortOptions = {}): Promise<Port[]> {
  const [ofProcesses, published] = await Promise.all([
    listeningSockets(env).then((sockets) => describeSockets(sockets, env, options)),
    options.docker ? publishedPorts(env) : [],
  ]);
  // The process behind a published port is only Docker's proxy.
  const others = ofProcesses.filter(({ port }) => !published.some((it) => it.port === port));
  return [...others, ...published.map(containerPort)]
    .sort((a, b) => a.port - b.port);
}

/** Where a browser on this machine reaches the port, if it speaks HTTP. */
export function portUrl({ address, port }: Pick<Socket, "address" | "port">): string {
  if (["*", "127.0.0.1", "::1"].includes(address)) return `http://localhost:${port}/`;
  return `http://${address.includes(":") ? `[${address}]` : address}:${port}/`;
}

/** `/usr/bin/node /home/me/shop/server.js` reads as `node server.js`. */
export function shortCommand({ command }: Pick<Port, "command">): string {
  return command.replace(/(?<=^| )\/\S*\//g, "");
}
