// A task that a project defines for one of its tools, and all that it goes on to run.
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Folder } from "./folder.ts";

export interface Task {
  name: string;
  folder: Folder;
  /** The file that defines it, in `folder`. */
  file: string;
  /** What hands it to its tool. */
  argv: string[];
  /** Its tool wants `--` before the task's own arguments. */
  needsDashes?: boolean;
  /** What it runs, as written. */
  body: string;
  /** The tasks of the same file that run first. */
  needs?: string[];
  /** It cannot run without arguments. */
  hasParameters?: boolean;
}

/** Reads the tasks of one tool. It runs nothing. */
export type Runner = (folder: Folder) => Task[] | Promise<Task[]>;

/** After one of these, a word may be the name of another task. */
const CALLS_TASKS =
  /\b(?:npm|pnpm|yarn|bun|deno|make|MAKE|just|task|mise|poe|run-[ps]|npm-run-all|concurrently|conc|nr)\b|--run\b|^@/;
const SHELL_SCRIPT =
  /(?<=(?:^|\s)(?:\.\/)?)(?:(?:[\w-]+\/)*[\w-]+\.sh|(?:bin|scripts?)\/[\w-]+)(?=\s|$)/gm;

export function taskArgv({ argv, needsDashes }: Task, args: string[]): string[] {
  return [...argv, ...needsDashes && args.length > 0 ? ["--"] : [], ...args];
}

export function taskCommand(task: Task): string {
  return task.argv.map(quoteForSh).join(" ");
}

/** `watch:*` stands for several. */
function isNamedBy(name: string, word: string): boolean {
  const [start, ...rest] = word.split("*");
  if (rest.length === 0 || !start) return name === word;
  return name.startsWith(start) && name.endsWith(rest.at(-1)!);
}

function calledBy(task: Task, tasks: Task[]): Task[] {
  if (!task.needs && !CALLS_TASKS.test(task.body)) return [];
  const words = task.body.split(/\n|&&|;/).flatMap((command) => {
    const start = command.search(CALLS_TASKS);
    return start < 0 ? [] : command.slice(start).split(/[\s"'\\@]+/);
  }).map((word) => word.replace(/^(?:npm|pnpm|yarn|bun):/, ""));
  return tasks.filter(({ name, file }) =>
    (file === task.file && task.needs?.includes(name)) ||
    words.some((word) => isNamedBy(name, word))
  );
}

/** The commands of a task, of the `tasks` that it calls, and of the shell scripts that they name. */
export function fullText(task: Task, tasks: Task[]): string {
  const reached = new Set([task]);
  for (const each of reached) calledBy(each, tasks).forEach((called) => reached.add(called));
  const text = Array.from(reached, ({ body }) => body).join("\n");
  const scripts = text.match(SHELL_SCRIPT)?.map((file) => task.folder.text(file)) ?? [];
  return [text, ...scripts].join("\n").replace(/^\s*@?(?:#|echo\b[^&;|\n]*$).*/gm, "").trim();
}
