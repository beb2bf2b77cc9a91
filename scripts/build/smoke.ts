import { VERSION } from "../../runtime/executable/version.ts";
import { ROOT } from "./folders.ts";
import { runTool } from "./tool.ts";

function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Throws, with what went wrong, unless each part of the executable works. */
export function smokeTest(executable: string): Promise<void> {
  return runTool(["bash", "scripts/smoke-test.sh", executable, VERSION, `${freePort()}`], ROOT);
}
