import { type Limits, watchLimits } from "../deadline.ts";
import { toBytes } from "../text/decode.ts";
import { Capture, type OutputListener } from "./capture.ts";
import { endProcess, trackChild } from "./children.ts";
import { endNewGroup } from "./groups.ts";
import { groupWiring, type Program, spawnProgram } from "./spawn.ts";

export interface RunOptions extends Program, Limits {
  /** Its standard input; empty by default. */
  input?: string | Uint8Array;
  /** How many bytes of each stream are kept. The rest is read and dropped. */
  captureLimit?: number;
  onStdout?: OutputListener;
  onStderr?: OutputListener;
  onStart?: (pid: number) => void;
  /** Keeps it on our terminal, where it can ask for a password, not in a group of its own. */
  foreground?: boolean;
  /** What `findSetsid` gave, to make the group. A missing program then ends with 127. */
  setsid?: string;
}

export interface RunResult {
  /** The exit status: 128+N after signal N, and 124 after a timeout. */
  code: number;
  stdout: string;
  stderr: string;
  timedOut: boolean;
  /** Some output went beyond `captureLimit`. */
  truncated: boolean;
}

export const TIMEOUT_STATUS = 124;
const ULIMIT_TIMEOUT_MS = 10_000;
const DEFAULT_CAPTURE_LIMIT = 16 << 20;

async function feed(child: Deno.ChildProcess, input: string | Uint8Array): Promise<void> {
  const writer = child.stdin.getWriter();
  try {
    await writer.write(toBytes(input));
    await writer.close();
  } catch {
    // A program may end without reading its input.
  }
}

/** Runs a program to its end in its own process group. Throws only if it cannot be started. */
export async function runProgram(options: RunOptions): Promise<RunResult> {
  const { input, signal, timeoutMs, captureLimit = DEFAULT_CAPTURE_LIMIT } = options;
  const argv = options.setsid ? [options.setsid, ...options.argv] : options.argv;
  const child = spawnProgram({ ...options, argv }, {
    stdin: input === undefined ? "null" : "piped",
    stdout: "piped",
    stderr: "piped",
    ...!options.foreground && !options.setsid && groupWiring(),
  });
  // Deno does not wait for a detached child unless asked to.
  child.ref();
  const target = options.foreground ? child.pid : -child.pid;
  const untrack = trackChild(target);
  options.onStart?.(child.pid);
  if (input !== undefined) feed(child, input);

  let ending: Promise<void> | undefined;
  let timedOut = false;
  const end = () => ending ??= options.setsid ? endNewGroup(child) : endProcess(target);
  const clearDeadline = watchLimits({ timeoutMs }, () => {
    timedOut = true;
    end();
  });
  // The signal counts for longer, since a program's children can hold its pipes after it exits.
  const ignoreSignal = watchLimits({ signal }, end);

  const stdout = new Capture(child.stdout, captureLimit, options.onStdout);
  const stderr = new Capture(child.stderr, captureLimit, options.onStderr);
  // When a listener fails, nobody wants the rest of the output.
  const drained = Promise.all([stdout.done.catch(end), stderr.done.catch(end)]);
  const { code } = await child.status;
  clearDeadline();
  stdout.programExited();
  stderr.programExited();
  await drained;
  ignoreSignal();
  await ending;
  untrack();
  return {
    code: timedOut ? TIMEOUT_STATUS : code,
    stdout: stdout.text,
    stderr: stderr.text,
    timedOut,
    truncated: stdout.truncated || stderr.truncated,
  };
}

/** How many files this process may have open. Deno cannot say, but a child inherits the limit. */
export async function openFileLimit(): Promise<number> {
  if (Deno.build.os === "windows") return Infinity;
  const program = { argv: ["/bin/sh", "-c", "ulimit -n"], cwd: "/", env: {} };
  const result = await runProgram({ ...program, timeoutMs: ULIMIT_TIMEOUT_MS }).catch(() => null);
  return Number(result?.stdout) || Infinity;
}
