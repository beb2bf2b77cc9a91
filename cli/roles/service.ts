// The service in the background. It reads its first request from stdin and replies on stdout.
import { explain, messageOf } from "../../runtime/errors.ts";
import { writeAll } from "../../runtime/files/streams.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import { ServiceProcess } from "../daemon/process.ts";
import type { ControlRequest, ResponseMessage } from "../daemon/protocol.ts";
import { readInputText } from "../frame/input.ts";

function replyToParent(reply: ResponseMessage): void {
  try {
    writeAll(Deno.stdout, toBytes(`${JSON.stringify(reply)}\n`));
  } catch {
    // The command that started us was interrupted, which is no reason to stop.
  }
}

export default async function runService(): Promise<void> {
  const request: ControlRequest = JSON.parse(readInputText());
  const service = new ServiceProcess(request.start!.runtime);
  try {
    replyToParent(await service.open(request));
    service.exitIfClosed();
  } catch (error) {
    replyToParent({ error: explain(error) ?? messageOf(error) });
    Deno.exit(1);
  }
}
