// Which TCP ports listen, and who holds them.
export { portHolder } from "./holder.ts";
export { listPorts, type Port, type PortOptions, portUrl, shortCommand } from "./list.ts";
export { listeningSockets, type Socket } from "./sockets.ts";
