/** All that the executable may do, in either of its forms: no FFI and no remote import. */
export const PERMISSION_FLAGS = [
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-run",
  "--allow-net",
  "--allow-sys=uid,gid,hostname,osRelease,osUptime,loadavg,networkInterfaces,systemMemoryInfo," +
  "statfs,cpus,homedir,userInfo",
  "--no-prompt",
];

/** How Deno runs the bundle: blind to any project around the user, and never downloading. */
export const BUNDLE_FLAGS = [
  "--no-config",
  "--no-lock",
  "--no-npm",
  "--no-remote",
  // A request's signal then means only that its client has left. A compiled program ignores this,
  // and also aborts the signal once the answer has been sent, which web/server.ts allows for.
  "--unstable-no-legacy-abort",
];

/** Left alone, V8 lets short-lived garbage take 100 MB in a process that streams or serves. */
export const HEAP_FLAG = "--v8-flags=--max-semi-space-size=8";

/** What a command may keep besides reading files, the environment and facts about the system. */
export type Need = "write" | "run" | "net";

/** Gives up, for the rest of this process, whatever is not in `needs`. */
export function keepOnly(needs: readonly Need[]): void {
  // A program that we start is not confined, and starting one can take scratch files.
  const kept = needs.includes("run") ? [...needs, "write"] : needs;
  for (const name of ["write", "run", "net"] as const) {
    if (!kept.includes(name)) Deno.permissions.revokeSync({ name });
  }
}
