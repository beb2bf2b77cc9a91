// The prompt's text. cli/shell/draw.bash puts the same parts together in the shell.
import { collapseHome } from "../../runtime/path.ts";
import { printable } from "../../runtime/text/printable.ts";
import { localClock } from "../../runtime/time.ts";

export interface PromptParts {
  /** Already painted. */
  indicators: string;
  ticket: string;
  home: string;
  folder: string;
  jobs: number;
  branch: string;
}

export function shortFolder(home: string, folder: string): string {
  return home === "/" ? folder : collapseHome(folder, home);
}

function folderLabel(home: string, folder: string): string {
  return folder === home ? `Home: ${folder}` : shortFolder(home, folder);
}

export function promptText({ indicators, ticket, home, folder, jobs, branch }: PromptParts) {
  const parts = [
    `(${localClock()})`,
    indicators,
    ticket && `🎫:${printable(ticket)}`,
    `[${printable(folderLabel(home, folder))}]`,
    jobs && `(${jobs} jobs)`,
    branch && `🌿${printable(branch)}`,
  ];
  return `${parts.filter(Boolean).join(" ")}\n> `;
}
