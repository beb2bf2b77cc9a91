// The service in the background. It reads its first order from stdin and replies on stdout.
import { explain, messageOf } from "../../runtime/errors.ts";
import { writeAll } from "../../runtime/files/streams.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import { ServiceProcess } from "../daemon/process.ts";
import type { Order, Reply } from "../daemon/protocol.ts";
import { readInputText } from "../frame/input.ts";

function tellStarter(reply: Reply): void {
  try {
    writeAll(Deno.stdout, toBytes(`${JSON.stringify(reply)}\n`));
  } catch {
    // The command that started us was interrupted, which is no reason to stop.
  }
}

export default async function runService(): Promise<void> {
  const order: Order = JSON.parse(readInputText());
  const service = new ServiceProcess(order.start!.runtime);
  try {
    tellStarter(await service.open(order));
    service.exitIfClosed();
  } catch (error) {
    tellStarter({ error: explain(error) ?? messageOf(error) });
    Deno.exit(1);
  }
}
