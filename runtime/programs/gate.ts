// The service can record a child only after starting it. If it is killed in between, the child is
// lost. So a gated child waits for a line that `runProgram` sends once it has been recorded.
import { isExecutable } from "../files/read.ts";
import { isAbsolute } from "../path.ts";
import type { Runtime } from "../types.ts";
import { findProgram } from "./find.ts";
import { shellArgv } from "./shell.ts";
import type { Invocation } from "./spawn.ts";

const GATE = "read -r _ || exit; exec </dev/null; ";

interface Gated {
  argv: string[];
  input?: string;
}

export function gatedShell(text: string, runtime: Pick<Runtime, "os" | "env">): Gated {
  if (runtime.os === "windows") return { argv: shellArgv(text, runtime) };
  return { argv: shellArgv(GATE + text, runtime), input: "\n" };
}

/** Keeps its input open after the gate, and sends its errors to its output so that they stay in order. */
export function gatedInteractiveShell(text: string, runtime: Pick<Runtime, "os" | "env">): Gated {
  if (runtime.os === "windows") return { argv: shellArgv(text, runtime) };
  return { argv: shellArgv(`read -r _ || exit; exec 2>&1; ${text}`, runtime), input: "\n" };
}

/** A missing program is not gated, so that the error message is ours and not sh's. */
export function gatedProgram({ argv, env }: Invocation, os: Runtime["os"]): Gated {
  const canStart = isAbsolute(argv[0]) ? isExecutable(argv[0]) : findProgram(argv[0], env);
  if (os === "windows" || !canStart) return { argv };
  return { argv: ["/bin/sh", "-c", `${GATE}exec "$@"`, "sh", ...argv], input: "\n" };
}
