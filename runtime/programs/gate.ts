// The service can note a child only after starting it. Were it killed in between, nobody would know
// of that child, so a gated one waits for a line that `runProgram` sends once it has been noted.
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

/** One that cannot be found is left as it is, so that starting it fails in our words, not sh's. */
export function gatedProgram({ argv, env }: Invocation, os: Runtime["os"]): Gated {
  const canStart = isAbsolute(argv[0]) ? isExecutable(argv[0]) : findProgram(argv[0], env);
  if (os === "windows" || !canStart) return { argv };
  return { argv: ["/bin/sh", "-c", `${GATE}exec "$@"`, "sh", ...argv], input: "\n" };
}
