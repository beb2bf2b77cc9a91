// Makes a host look, to each job, like a process that was started for it.
import process from "node:process";
import { writeAll } from "../../../runtime/files/streams.ts";
import { ownValue } from "../../../runtime/json.ts";
import type { Env } from "../../../runtime/types.ts";

/** Gives a script its own arguments, in both `Deno.args` and `process.argv`. */
export function showArguments(file: string, args: string[]): void {
  Object.defineProperty(Deno, "args", { value: args });
  process.argv = [Deno.execPath(), file, ...args];
}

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

/** A stream that ignores `close`, which piping a response into it would call. */
function lasting(stream: typeof Deno.stdout | typeof Deno.stderr) {
  const writeSync = (bytes: Uint8Array) => stream.writeSync(bytes);
  return {
    get writable() {
      return new WritableStream<Uint8Array>({ write: (bytes) => writeAll({ writeSync }, bytes) });
    },
    write: (bytes: Uint8Array) => stream.write(bytes),
    writeSync,
    isTerminal: () => false,
    close() {},
  };
}

/** Our requests and replies use the real streams: jobs must neither read nor close those. */
export function hideHostProcess(): void {
  class Command extends Deno.Command {
    constructor(program: string | URL, options: Deno.CommandOptions = {}) {
      super(program, { ...options, stdin: options.stdin === "piped" ? "piped" : "null" });
    }
  }
  showArguments("script-host", []);
  Object.defineProperties(Deno, {
    stdin: { value: EMPTY_STDIN },
    stdout: { value: lasting(Deno.stdout) },
    stderr: { value: lasting(Deno.stderr) },
    Command: { value: Command },
  });
}
