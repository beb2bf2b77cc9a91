// Which TCP ports listen, and who holds them. The prompt reads stored.ts alone.
export { portHolder } from "./holder.ts";
export { listPorts, type Port, type PortOptions, portUrl, shortCommand } from "./list.ts";
export { PortRecorder } from "./recorder.ts";
export { listeningSockets, type Socket } from "./sockets.ts";
