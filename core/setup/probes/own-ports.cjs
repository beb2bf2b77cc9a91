// Node loads this before a migration whose settings cannot be read. It ends the program before that
// reaches any server but those on the given ports of this machine.
const { Socket } = require("node:net");

const [status, ...ports] = process.env.DEVELOPER_DASHBOARD_OWN_PORTS.split(",");
const { connect } = Socket.prototype;

Socket.prototype.connect = function (...args) {
  const [first, second] = args.flat();
  const { port, host, path } = typeof first === "object"
    ? first
    : Number(first)
    ? { port: first, host: typeof second === "string" ? second : undefined }
    : { path: first };
  const isLoopback = /^(?:localhost|127\.0\.0\.1|::1)$/.test(host ?? "localhost");
  // tsx talks to its own parent through a socket.
  const isOwn = path ? /\btsx-/.test(path) : isLoopback && ports.includes(String(port));
  if (!isOwn) process.exit(Number(status));
  return connect.apply(this, args);
};
