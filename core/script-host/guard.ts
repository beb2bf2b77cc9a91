import { assetPath } from "../../runtime/executable/assets.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import { toBytes } from "../../runtime/text/decode.ts";

/** Kills a process group when this process dies. Returns a function that cancels this. */
export function guardGroup(pid: number): () => Promise<void> {
  if (Deno.build.os === "windows") return () => Promise.resolve();
  const argv = ["/bin/sh", assetPath("core/script-host/guard.sh"), `${pid}`];
  const guard = spawnProgram({ argv, cwd: "/", env: {} }, {
    stdin: "piped",
    stdout: "null",
    stderr: "null",
    detached: true,
  });
  return async () => {
    const writer = guard.stdin.getWriter();
    guard.ref();
    await writer.write(toBytes("\n")).then(() => writer.close()).catch(() => {});
    await guard.status;
  };
}
