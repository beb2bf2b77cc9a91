// The service in the background. It reads its first request from stdin and replies on stdout.
import { failRole, replyToCaller } from "../../runtime/executable/detached.ts";
import type { Runtime } from "../../runtime/types.ts";
import { ServiceProcess } from "../daemon/process.ts";
import type { Request } from "../daemon/protocol.ts";
import { readInputText } from "../frame/input.ts";

export default async function runService(): Promise<void> {
  const { runtime, request }: { runtime: Runtime; request: Request } = JSON.parse(readInputText());
  const service = new ServiceProcess(runtime);
  replyToCaller(await service.open(request).catch(failRole));
  service.exitIfClosed();
}
