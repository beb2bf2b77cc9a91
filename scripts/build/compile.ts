// The release form: `deno compile` of the bundle.
import { BUNDLE_FLAGS, HEAP_FLAG, PERMISSION_FLAGS } from "../../runtime/executable/permissions.ts";
import { remove, writeFile } from "../../runtime/files/store.ts";
import { join } from "../../runtime/path.ts";
import type { Env } from "../../runtime/types.ts";
import { BUILD_CACHE, BUNDLE } from "./folders.ts";
import { runTool } from "./tool.ts";

/** Whether `denort` is cached or can be downloaded, found out by compiling an empty script. */
export async function canCompile(): Promise<boolean> {
  const probe = join(BUILD_CACHE, "probe");
  writeFile(join(probe, "empty.js"), "");
  try {
    await runTool([Deno.execPath(), "compile", ...BUNDLE_FLAGS, "empty.js"], probe);
    return true;
  } catch {
    return false;
  } finally {
    remove(probe);
  }
}

export async function compile(output: string, options: { target?: string; env?: Env } = {}) {
  const target = options.target ? ["--target", options.target] : [];
  // Its code cache would be a predictable file in the shared temp folder, loaded whoever owns it.
  const own = ["--no-check", "--no-code-cache", "--include", "."];
  const flags = [...BUNDLE_FLAGS, HEAP_FLAG, ...PERMISSION_FLAGS, ...own, ...target];
  const argv = [Deno.execPath(), "compile", ...flags, "--output", output, "code/main.js"];
  await runTool(argv, BUNDLE, options.env);
}
