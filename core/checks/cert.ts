import type { TLSSocket } from "node:tls";
import { UserError } from "../../runtime/errors.ts";
import { DAY_MS } from "../../runtime/text/durations.ts";
import { counted } from "../../runtime/text/words.ts";
import { CA_FILE, checkKind, pathIn } from "./kind.ts";

function failureOf(daysLeft: number, minDays: number, distrust: unknown): string | undefined {
  if (daysLeft < 0) return `its certificate expired ${counted(Math.floor(-daysLeft), "day")} ago`;
  if (distrust) return `its certificate is not trusted (${distrust})`;
  if (daysLeft >= minDays) return undefined;
  const left = counted(Math.floor(daysLeft), "day");
  return `its certificate has ${left} left, and min_days is ${minDays}`;
}

export default checkKind({
  title: "Certificate",
  unit: "days",
  options: {
    cert: {
      type: "text",
      value: "HOST[:PORT]",
      label: "Host",
      help: "Check that this server's certificate is trusted and not about to expire",
    },
    min_days: {
      type: "number",
      value: "N",
      label: "Fewest days left",
      help: "The fewest days left that pass; 14 by default",
    },
    ca_file: CA_FILE,
  },
  create(address, { min_days: minDays = 14, ca_file }) {
    const url = URL.parse(address.includes("://") ? address : `https://${address}`);
    if (url?.protocol !== "https:") {
      throw new UserError(`"${address}" is no host.`, "Write it as in example.com:443.");
    }
    return {
      subject: url.host,
      async run(context) {
        const { openConnection } = await import("../../runtime/net/connect.ts");
        const caFile = ca_file && pathIn(context, ca_file);
        // A bad certificate is let through, so that its days can be counted. Nothing is sent.
        const connection = await openConnection(url, { ...context, caFile, insecure: true });
        const socket = connection.socket as TLSSocket;
        const expiresAt = Date.parse(socket.getPeerCertificate().valid_to);
        const distrust = !socket.authorized && socket.authorizationError;
        socket.destroy();
        const daysLeft = (expiresAt - Date.now()) / DAY_MS;
        return { value: Math.floor(daysLeft), failure: failureOf(daysLeft, minDays, distrust) };
      },
    };
  },
});
