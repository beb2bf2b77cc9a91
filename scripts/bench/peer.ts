// Times another `dashboard`. The Perl program stops processes by name, so a peer is only ever
// started in a process and network namespace of its own, where it can see nothing of the user's.
import { UserError } from "../../runtime/errors.ts";
import { isExecutable } from "../../runtime/files/read.ts";
import { fromFileUrl, resolve } from "../../runtime/path.ts";
import { handOver } from "../../runtime/programs/hand-over.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import { printFigures } from "./figures.ts";
import { loadSuite } from "./suite.ts";

const ISOLATE = [
  "unshare",
  ...Deno.uid() === 0 ? [] : ["--user", "--map-root-user"],
  ...["--pid", "--fork", "--kill-child", "--mount-proc", "--net"],
  ...["sh", fromFileUrl(new URL("isolated.sh", import.meta.url))],
];
const PLACE = { cwd: Deno.cwd(), env: Deno.env.toObject() };

/** Fails early if the peer cannot be run. Returns a function that times it on some suites. */
export async function preparePeer(path: string): Promise<(suites: string[]) => Promise<number>> {
  // `deno task` starts us in the project's folder, and passes on the user's own folder.
  const executable = resolve(PLACE.env.INIT_CWD ?? PLACE.cwd, path);
  if (!isExecutable(executable)) {
    throw new UserError(`${executable} is not an executable file.`, "Give --peer a dashboard.");
  }
  const trial = await runProgram({ ...PLACE, argv: [...ISOLATE, "true"] });
  if (trial.code !== 0) {
    throw new UserError(
      `Cannot make a namespace for the peer: ${trial.stderr.trim()}`,
      "--peer needs Linux with unshare and ip, and either root or user namespaces.",
    );
  }
  const inside = [Deno.execPath(), "run", "-A", import.meta.filename!, executable];
  return (suites) => handOver({ ...PLACE, argv: [...ISOLATE, ...inside, ...suites] });
}

if (import.meta.main) {
  if (Deno.ppid !== 1) throw new Error("Use `deno task bench --peer PATH`, which isolates it.");
  const [executable, ...suites] = Deno.args;
  for (const name of suites) {
    const figures = await (await loadSuite(name)).onPeer?.(executable);
    if (figures) printFigures(`${name}, on the peer`, figures);
  }
}
