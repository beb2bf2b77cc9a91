import { userCodeEnv } from "../../runtime/env/export.ts";
import { skillFolders, withSkillLibraries } from "../../runtime/env/skill.ts";
import { UserError } from "../../runtime/errors.ts";
import { INSTALLING_VARIABLE, unfinishedCopies } from "../../runtime/layers/skills.ts";
import { delimiter } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Program } from "../../runtime/programs/spawn.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import type { Progress, Step, Target } from "./step.ts";

type Copy = Pick<Target, "name" | "root">;

const KEPT_CHARACTERS = 8000;
const QUOTED_LINES = 20;

export function commandLine({ command }: Pick<Step, "command">): string {
  return command.map(quoteForSh).join(" ");
}

function stepEnv(runtime: Runtime, { name, root }: Copy): Env {
  const installing = [...unfinishedCopies(runtime), root].join(delimiter);
  const own = { ...skillFolders(name, root), [INSTALLING_VARIABLE]: installing };
  return withSkillLibraries({ ...userCodeEnv(runtime), ...own }, [root], runtime.home);
}

function programFor(step: Step, { name, root }: Copy, env: Env): Program {
  const [tool, ...args] = step.command;
  const found = findProgram(tool, env);
  if (found) return { argv: [found, ...args], cwd: step.cwd ?? root, env };
  throw new UserError(
    `Cannot install ${name}: its ${step.manifest} needs ${tool}, which is not on PATH.`,
    `Install ${tool} and try again.`,
  );
}

async function runStep(step: Step, copy: Copy, program: Program, progress: Progress) {
  const decoder = new TextDecoder();
  let latest = "";
  const listen = (chunk: Uint8Array) => {
    latest = (latest + decoder.decode(chunk, { stream: true })).slice(-KEPT_CHARACTERS);
    progress.printed(latest);
  };
  const listeners = { onStdout: listen, onStderr: listen, captureLimit: 0 };
  const { code } = await runProgram({ ...program, ...listeners, foreground: true });
  progress.ended(step, code === 0);
  if (code === 0) return step.afterwards?.();
  const cause = `Cannot install ${copy.name}: ${commandLine(step)} ended with status ${code}.`;
  const lastLines = latest.split("\n").filter((line) => line.trim()).slice(-QUOTED_LINES);
  throw new UserError(
    [cause, ...lastLines.map((line) => `  ${line}`)].join("\n"),
    `Fix that step of its ${step.manifest} and try again. Any earlier copy is still in use.`,
  );
}

/** Runs the steps in order. The first failure throws. */
export async function runSteps(runtime: Runtime, copy: Copy, steps: Step[], progress: Progress) {
  const env = stepEnv(runtime, copy);
  for (const [index, step] of steps.entries()) {
    // Looked up only now, because an earlier step may be what installs the tool.
    const program = programFor(step, copy, env);
    progress.started(step, steps.slice(index + 1));
    await runStep(step, copy, program, progress);
  }
}
