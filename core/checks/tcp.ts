import { UserError } from "../../runtime/errors.ts";
import { connectToHost } from "../../runtime/net/hosts.ts";
import { checkKind, millisecondsSince } from "./kind.ts";

export default checkKind({
  title: "Port",
  unit: "ms",
  options: {
    tcp: {
      type: "text",
      value: "HOST:PORT",
      label: "Host and port",
      help: "Check that this port accepts a connection",
    },
  },
  create(address) {
    const [, hostname, port] = /^\[?([^\s/]+?)\]?:(\d{1,5})$/.exec(address.trim()) ?? [];
    if (!hostname || Number(port) < 1 || Number(port) > 65_535) {
      throw new UserError(`"${address}" is not host:port.`, "Write it as in localhost:5432.");
    }
    return {
      subject: address,
      async run({ signal }) {
        const start = performance.now();
        const connect = (hostname: string) =>
          Deno.connect({ hostname, port: Number(port), signal });
        (await connectToHost(hostname, connect)).close();
        return { value: millisecondsSince(start) };
      },
    };
  },
});
