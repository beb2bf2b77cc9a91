import { type EndingSignal, onEndingSignal } from "./signals.ts";
import { type Program, sendSignal, spawnProgram } from "./spawn.ts";

/** A terminal sends Ctrl-C and Ctrl-\ to a child itself; a second copy could force it to quit. */
export function isFromKeyboard(signal: EndingSignal): boolean {
  const onTerminal = [Deno.stdin, Deno.stdout, Deno.stderr].some((end) => end.isTerminal());
  return onTerminal && (signal === "SIGINT" || signal === "SIGQUIT");
}

/**
 * The nearest thing to `exec`: runs a program on our own streams and gives its exit status, which
 * is 128+N after signal N.
 */
export async function handOver(program: Program): Promise<number> {
  let child: Deno.ChildProcess | undefined;
  // Listening comes first: a signal in between would end us and leave the program behind.
  const stopListening = onEndingSignal((signal) => {
    if (child && !isFromKeyboard(signal)) sendSignal(child.pid, signal);
  });
  try {
    child = spawnProgram(program, { stdin: "inherit", stdout: "inherit", stderr: "inherit" });
    return (await child.status).code;
  } finally {
    stopListening();
  }
}
