// Starts this executable in a role that must outlive its caller. The role reads one request from
// its standard input, and replies with one line.
import { errorText, UserError } from "../errors.ts";
import { linesOf, sendMessage, writeAll } from "../files/streams.ts";
import { spawnProgram } from "../programs/spawn.ts";
import { toBytes } from "../text/decode.ts";
import type { Runtime } from "../types.ts";
import { assetPath } from "./assets.ts";
import { type Role, selfProgram } from "./self.ts";

export type RoleReply<Result> = { result: Result } | { error: string };

/** It gets a session of its own, so it outlives the terminal and the caller's process group. */
export async function startDetached<Result>(
  role: Role,
  request: unknown,
  runtime: Runtime,
  stderr: "null" | "inherit" = "null",
): Promise<Result | null> {
  const { argv, env } = selfProgram(role, [], runtime.callerEnv);
  const wrapper = role === "service" && runtime.os !== "windows"
    ? ["/bin/sh", assetPath("runtime/executable/raise-file-limit.sh")]
    : [];
  const program = { argv: [...wrapper, ...argv], env, cwd: runtime.home };
  const child = spawnProgram(program, { stdin: "piped", stdout: "piped", stderr, detached: true });
  const input = child.stdin.getWriter();
  await sendMessage(input, request);
  await input.close().catch(() => {});
  for await (const line of linesOf(child.stdout)) {
    const reply: RoleReply<Result> = JSON.parse(line);
    if ("error" in reply) throw new UserError(reply.error);
    return reply.result;
  }
  return null;
}

export function replyToCaller(reply: RoleReply<unknown>): void {
  try {
    writeAll(Deno.stdout, toBytes(`${JSON.stringify(reply)}\n`));
  } catch {
    // The command that started us was interrupted, which is no reason to stop.
  }
}

export function failRole(error: unknown): never {
  replyToCaller({ error: errorText(error) });
  Deno.exit(1);
}
