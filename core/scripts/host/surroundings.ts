// Makes a host look, to each job, like a process that was started for it.
import { ownValue } from "../../../runtime/json.ts";
import type { Env } from "../../../runtime/types.ts";

export function enter(cwd: string, env: Env): void {
  Deno.chdir(cwd);
  Deno.exitCode = 0;
  const current = Deno.env.toObject();
  for (const name in current) {
    if (!Object.hasOwn(env, name)) Deno.env.delete(name);
  }
  for (const name in env) {
    if (ownValue(current, name) !== env[name]) Deno.env.set(name, env[name]);
  }
}

const EMPTY_STDIN = {
  get readable() {
    return new Blob().stream();
  },
  read: () => Promise.resolve(null),
  readSync: () => null,
  isTerminal: () => false,
  close() {},
};

/** The real stdin carries our requests, so jobs and the programs they start get an empty one. */
export function hideHostProcess(): void {
  class Command extends Deno.Command {
    constructor(program: string | URL, options: Deno.CommandOptions = {}) {
      super(program, { ...options, stdin: options.stdin === "piped" ? "piped" : "null" });
    }
  }
  Object.defineProperties(Deno, {
    args: { value: [] },
    stdin: { value: EMPTY_STDIN },
    Command: { value: Command },
  });
}
