// Finds the client's socket of a loopback connection in what the system lists.
interface Endpoint {
  /** An IPv4 address, or `::1`. */
  hostname: string;
  port: number;
}

export interface Endpoints {
  client: Endpoint;
  server: Endpoint;
}

const hex = (value: number, width: number) => value.toString(16).toUpperCase().padStart(width, "0");

/** Each group of four bytes is written backwards, as on every processor that Deno runs on. */
function procPattern({ hostname, port }: Endpoint): string {
  if (hostname === "::1") return `0{24}01000000:${hex(port, 4)}`;
  const address = hostname.split(".").reverse().map((byte) => hex(Number(byte), 2)).join("");
  return `(?:0{16}FFFF0000)?${address}:${hex(port, 4)}`;
}

/** The user id in /proc/net/tcp or /proc/net/tcp6. */
export function ownerInProcTable(table: string, { client, server }: Endpoints): number | null {
  const row = new RegExp(`: ${procPattern(client)} ${procPattern(server)} (.*)`).exec(table);
  if (!row) return null;
  const [_state, _queues, _timer, _retransmits, uid, _timeout, inode] = row[1].split(/ +/);
  // A socket that its program has closed has no inode, and is listed as root's, whoever made it.
  return Number(inode) > 0 ? Number(uid) : null;
}

function lsofName({ hostname, port }: Endpoint): string {
  return hostname.includes(":") ? `[${hostname}]:${port}` : `${hostname}:${port}`;
}

/** The user id in the output of `lsof -Fun`, where a process's `u` line comes before its names. */
export function ownerInLsof(output: string, { client, server }: Endpoints): number | null {
  const wanted = `n${lsofName(client)}->${lsofName(server)}`;
  let uid: number | null = null;
  for (const line of output.split("\n")) {
    if (line.startsWith("p")) uid = null;
    else if (line.startsWith("u")) uid = Number(line.slice(1));
    else if (line.replace(/\[::(?:ffff:)?([\d]+\.[\d.]+)\]/g, "$1") === wanted) return uid;
  }
  return null;
}
