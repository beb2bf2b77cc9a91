// How words and settings are written for each shell.
import { quoteForSh } from "../../runtime/programs/shell.ts";

/** The shells that draw the prompt themselves, and that can have `--env`. */
export const DRAWING_SHELLS = ["bash", "zsh", "fish"] as const;
export type DrawingShell = (typeof DRAWING_SHELLS)[number];

/** Keyed by the variable's name without `_dashboard_`. */
export type ShellSettings = Record<string, string | number | readonly string[]>;

export function isDrawingShell(shell: string): shell is DrawingShell {
  return DRAWING_SHELLS.some((name) => name === shell);
}

/** PowerShell takes the typographic single quotes for quotes too. */
export function quoteForPowerShell(text: string): string {
  return `'${text.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
}

/** One word that stands for exactly `text`. */
export function quoteFor(shell: string, text: string): string {
  if (/^[\w/.-]+$/.test(text)) return text;
  return shell === "fish" ? `'${text.replace(/['\\]/g, "\\$&")}'` : quoteForSh(text);
}

export function commandLine(shell: string, words: readonly string[]): string {
  return words.map((word) => quoteFor(shell, word)).join(" ");
}

export function settingLines(shell: string, settings: ShellSettings): string[] {
  return Object.entries(settings).map(([name, value]) => {
    const isList = typeof value === "object";
    const words = commandLine(shell, isList ? value : [String(value)]);
    if (shell === "fish") return `set -g _dashboard_${name} ${words}`;
    return `_dashboard_${name}=${isList ? `(${words})` : words}`;
  });
}
