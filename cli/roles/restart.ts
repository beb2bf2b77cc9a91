// Replaces the service. A collector or a page that asks for this is ended with the old service, so
// it cannot be left to start the new one.
import { failRole, replyToCaller } from "../../runtime/executable/detached.ts";
import { readInputText } from "../frame/input.ts";
import { restartHere, type RestartRequest } from "../service/lifecycle.ts";

export default async function runRestart(): Promise<void> {
  const request: RestartRequest = JSON.parse(readInputText());
  replyToCaller({ result: await restartHere(request).catch(failRole) });
  Deno.exit(0);
}
