// A task that a project defines for one of its tools, and all that it goes on to run.
import { isExecutable } from "../../runtime/files/read.ts";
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

const TASK_CALL =
  /^(?:(?:uv|poetry) run )?(make|just|task|mise|poe|pdm|pipenv|composer|deno|npm|pnpm|yarn|bun)(?: run| task)? ([\w:.-]+)$/;
const SCRIPT_CALL = /^(?:(?:ba)?sh +|(?=\S*\/))(?:\.\/)?(\w[\w/-]*(?:\.sh)?)$/;

/** The text is only searched for signs, so its start is enough. */
const MAX_TASK_LENGTH = 8000;
const MAX_TASKS = 100;

export function taskArgv({ argv, needsDashes }: Task, args: string[]): string[] {
  return [...argv, ...needsDashes && args.length > 0 ? ["--"] : [], ...args];
}

export function taskCommand(task: Task): string {
  return task.argv.map(quoteForSh).join(" ");
}

/** A script of the project's, such as `bin/dev`, as a task. */
export function scriptTask(folder: Folder, file: string): Task {
  const body = folder.text(file);
  const interpreter = isExecutable(folder.at(file))
    ? []
    : [/^#!.*\b(bash|ruby)\b/.exec(body)?.[1] ?? "sh"];
  const argv = [...interpreter, file.includes("/") ? file : `./${file}`];
  return { name: file, folder, file, argv, body };
}

/** The task or script that `command` calls, with no arguments. */
export function taskCalledBy(command: string, folder: Folder, tasks: Task[]): Task | undefined {
  const script = SCRIPT_CALL.exec(command)?.[1];
  if (script && folder.has(script)) return scriptTask(folder, script);
  const [, tool, name] = TASK_CALL.exec(command) ?? [];
  return tasks.find((it) =>
    it.name === name && !it.hasParameters &&
    (it.argv.includes(tool) || (it.file === "package.json" && /npm|yarn|bun/.test(tool)))
  );
}

/** `watch:*` stands for several. */
function isNamedBy(name: string, pattern: string): boolean {
  const [start, ...rest] = pattern.split("*");
  return start !== "" && name.startsWith(start) && name.endsWith(rest.at(-1)!);
}

function calledBy(task: Task, text: string, tasks: Task[]): Task[] {
  if (!task.needs && !CALLS_TASKS.test(text)) return [];
  const words = text.split(/\n|&&|;/).flatMap((command) => {
    const start = command.search(CALLS_TASKS);
    return start < 0 ? [] : command.slice(start).split(/[\s"'\\@]+/);
  }).map((word) => word.replace(/^(?:npm|pnpm|yarn|bun):/, ""));
  const [named, patterns] = [
    new Set(words),
    [...words, ...task.needs ?? []].filter((word) => word.includes("*")),
  ];
  return tasks.filter(({ name, file }) =>
    (file === task.file && task.needs?.includes(name)) || named.has(name) ||
    patterns.some((pattern) => isNamedBy(name, pattern))
  );
}

function ownText({ body, folder }: Task): string {
  const text = body.slice(0, MAX_TASK_LENGTH);
  const scripts = text.match(SHELL_SCRIPT)?.map((file) => folder.text(file)) ?? [];
  return [text, ...scripts].join("\n").slice(0, MAX_TASK_LENGTH)
    .replace(/^[ \t]*@?(?:#|echo\b[^&;|\n]*$).*/gm, "");
}

export function lastCommand(text: string): string {
  return text.trim().split(/\n|&&|;/).at(-1)!;
}

/**
 * The commands of a task, of the shell scripts that it names, and of the `tasks` that those call.
 * What runs last comes last.
 */
export function fullText(task: Task, tasks: Task[]): string {
  const reached = new Set<Task>();
  function textsOf(each: Task): string[] {
    if (reached.has(each) || reached.size >= MAX_TASKS) return [];
    reached.add(each);
    const text = ownText(each);
    const called = calledBy(each, text, tasks);
    const last = called.length > 0
      ? calledBy({ ...each, needs: [] }, lastCommand(text), called)
      : [];
    const earlier = called.filter((it) => !last.includes(it));
    return [...earlier.flatMap(textsOf), text, ...last.flatMap(textsOf)];
  }
  return textsOf(task).join("\n").trim();
}
