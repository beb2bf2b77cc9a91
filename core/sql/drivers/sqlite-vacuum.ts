// VACUUM attaches a second file, which Deno forbids unless a program has every permission. The
// sqlite3 program can do it, and takes the same locks as we do.
import { findProgram } from "../../../runtime/programs/find.ts";
import { runProgram } from "../../../runtime/programs/run.ts";
import type { Runtime } from "../../../runtime/types.ts";

/** `settings` are the pragmas that take effect only at a VACUUM on the same connection. */
export async function vacuum(
  { env, cwd, os }: Runtime,
  file: string,
  text: string,
  settings: string[],
): Promise<void> {
  const sqlite = findProgram("sqlite3", env);
  if (!sqlite) {
    throw new Error(
      "VACUUM needs the sqlite3 program, because Deno's SQLite cannot do it. Install sqlite3.",
    );
  }
  const noStartUpFile = ["-init", os === "windows" ? "NUL" : "/dev/null"];
  const argv = [sqlite, "-batch", "-bail", ...noStartUpFile, file, ...settings, text];
  // It stays in our process group, so that it ends when the run is cancelled.
  const { code, stderr } = await runProgram({ argv, cwd, env, foreground: true });
  if (code !== 0) throw new Error(stderr.trim().replace(/^Error: /, ""));
}
