// How each editor is told to go to a line.
import { UserError } from "../../../runtime/errors.ts";
import { isExecutable } from "../../../runtime/files/read.ts";
import { basename, isAbsolute } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import type { Env } from "../../../runtime/types.ts";

export interface Position {
  line?: number;
  column?: number;
}

type GoTo = (files: string[], line: number, column?: number) => string[];

const joined = (separator: string, ...parts: (string | number | undefined)[]) =>
  parts.filter(Boolean).join(separator);

const plusLine: GoTo = (files, line) => [`+${line}`, ...files];
const plusBoth = (separator: string): GoTo => (files, line, column) => {
  return [`+${joined(separator, line, column)}`, ...files];
};
const afterName: GoTo = (files, line, column) =>
  files.map((file) => joined(":", file, line, column));
const vimCursor: GoTo = (files, line, column) =>
  column ? [`+call cursor(${line},${column})`, ...files] : plusLine(files, line);
const longFlags: GoTo = (files, line, column) => {
  return ["--line", `${line}`, ...column ? ["--column", `${column}`] : [], ...files];
};

const WAYS: [editors: RegExp, goTo: GoTo][] = [
  [/^[ngm]?vim$/, vimCursor],
  [/^nano$/, plusBoth(",")],
  [/^(emacs|emacsclient|kak|micro|gedit)$/, plusBoth(":")],
  [/^(code|code-insiders|codium|cursor|windsurf)$/, (...at) => ["--goto", ...afterName(...at)]],
  [/^(subl|sublime_text|zed|zeditor|hx|helix)$/, afterName],
  [/^(idea|pycharm|webstorm|phpstorm|goland|clion|rider|rubymine|studio|kate)(64)?$/, longFlags],
  [/^mate$/, (files, line, column) => ["-l", joined(":", line, column), ...files]],
  [/^notepad\+\+$/, (files, line, column = 1) => [`-n${line}`, `-c${column}`, ...files]],
  [/^notepad$/, (files) => files],
];
const OPENS_TABS = /^(vim|nvim|vi|gvim|iv)$/;

/** Splits on blanks, but not inside quotes or in a path that names a program as it stands. */
function editorWords(setting: string): string[] {
  if (isAbsolute(setting) && isExecutable(setting)) return [setting];
  const words = setting.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function chooseEditor(chosen: string | undefined, env: Env): string {
  return [chosen, env.VISUAL, env.EDITOR].map((text) => text?.trim()).find(Boolean) ?? "vim";
}

export function editorArgv(editor: string, files: string[], { line, column }: Position): string[] {
  const words = editorWords(editor);
  const name = basename(words[0]).toLowerCase().replace(/\.(exe|cmd|bat|sh)$/, "");
  // An editor would take such a name for an option, or for a command to run.
  const paths = files.map((file) => /^[-+]/.test(file) ? `./${file}` : file);
  const goTo = WAYS.find(([editors]) => editors.test(name))?.[1] ?? plusLine;
  const tabs = OPENS_TABS.test(name) ? ["-p"] : [];
  return [...words, ...tabs, ...line ? goTo(paths, line, column) : paths];
}

export function assertInstalled([program]: string[], env: Env, advice: string): void {
  if (basename(program) !== program || findProgram(program, env)) return;
  throw new UserError(`There is no editor "${program}" on PATH.`, advice);
}
