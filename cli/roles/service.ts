// The service in the background. It reads its first request from stdin and replies on stdout.
import { failRole, replyToCaller } from "../../runtime/executable/detached.ts";
import { ServiceProcess } from "../daemon/process.ts";
import type { ControlRequest } from "../daemon/protocol.ts";
import { readInputText } from "../frame/input.ts";

export default async function runService(): Promise<void> {
  const request: ControlRequest = JSON.parse(readInputText());
  const service = new ServiceProcess(request.start!.runtime);
  try {
    replyToCaller(await service.open(request));
    service.exitIfClosed();
  } catch (error) {
    failRole(error);
  }
}
