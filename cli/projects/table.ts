import { branchInWords, stashesInWords, unfinishedInWords } from "../../core/projects/words.ts";
import type { projectJson } from "../../core/snapshot/json.ts";
import { basename } from "../../runtime/path.ts";
import { timeInWords } from "../../runtime/text/durations.ts";
import { shortened } from "../../runtime/text/words.ts";
import { Styled } from "../frame/table.ts";

type ProjectRow = ReturnType<typeof projectJson>;

const MAX_BRANCH_LENGTH = 28;
const MAX_SUBJECT_LENGTH = 40;

/** `web:14012, worker, css failed, 5432` */
export function runningCell({ ports, processes }: ProjectRow): Styled {
  const named = processes.filter(({ state }) => state !== "exited").map(({ name, state, port }) => {
    if (state !== "ready") return `${name} ${state}`;
    return port === null ? name : `${name}:${port}`;
  });
  const others = ports.filter((port) => !processes.some((status) => status.port === port));
  const hasFailed = processes.some(({ state }) => state === "failed");
  return new Styled(hasFailed ? "red" : "green", [...named, ...others].join(", "));
}

export function changesCell(project: ProjectRow): Styled {
  const { changed, unpushed, behind, error } = project;
  if (error) return new Styled("red", error.split(":")[0]);
  const unfinished = unfinishedInWords(project);
  const open = [unfinished, changed && `${changed} changed`, unpushed && `↑${unpushed}`];
  const parts = [...open, behind && `↓${behind}`, stashesInWords(project)];
  const text = parts.filter(Boolean).join(", ");
  if (open.some(Boolean)) return new Styled(unfinished ? "red" : "yellow", text);
  return new Styled("dim", text || (changed === null ? "no git" : "clean"));
}

function nameCell({ name, repository, watched }: ProjectRow): string {
  const notes = [repository && `worktree of ${basename(repository)}`, watched && "watched"];
  return notes.some(Boolean) ? `${name} (${notes.filter(Boolean).join(", ")})` : name;
}

function commitCell({ last_commit, error, changed }: ProjectRow): Styled | string {
  if (error) return new Styled("red", error.replace(/^[^:]*: /, ""));
  if (last_commit) return shortened(last_commit.subject, MAX_SUBJECT_LENGTH);
  return new Styled("dim", changed === null ? "" : "no commits yet");
}

export function projectTable(projects: ProjectRow[], empty: string) {
  const rows = projects.map((project) => [
    nameCell(project),
    new Styled("cyan", shortened(branchInWords(project), MAX_BRANCH_LENGTH)),
    changesCell(project),
    runningCell(project),
    new Styled("dim", project.touched_at ? timeInWords(project.touched_at, Date.now()) : ""),
    commitCell(project),
  ]);
  return {
    head: ["Project", "Branch", "Changes", "Running", "Touched", "Last commit"],
    rows,
    empty,
  };
}
