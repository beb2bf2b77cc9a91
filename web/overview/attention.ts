// What the overview leads with: whatever is failing, broken or left half done.
import { type ProjectState, projectUrl, unfinishedInWords } from "../../core/projects/mod.ts";
import { collectorUrl } from "../layout/built-in-views.ts";
import { moment } from "../layout/moment.ts";
import type { Snapshot, Watch } from "../projects/monitor.ts";
import type { CollectorRow } from "./collector-rows.ts";

export interface Concern {
  state: "error" | "warn";
  subject: string;
  text: string;
  href: string;
  when?: ReturnType<typeof moment>;
}

function concernsAbout(project: ProjectState, watch?: Watch): Concern[] {
  const href = projectUrl(project.path);
  const { name, error, branch } = project;
  const unfinished = unfinishedInWords(project);
  const texts = [
    error,
    unfinished && branch ? `${unfinished}, on ${branch}` : unfinished,
    watch?.problem,
  ];
  const ofProject = texts.flatMap((text): Concern[] =>
    text ? [{ state: "warn", subject: name, text, href }] : []
  );
  const ofChecks = (watch?.checks ?? []).flatMap(({ state, label, note, lastRunAt }): Concern[] => {
    if (state !== "error" && state !== "warn") return [];
    return [{ state, subject: `${name} · ${label}`, text: note, href, when: moment(lastRunAt) }];
  });
  return [...ofChecks, ...ofProject];
}

/** Failures first. `snapshot` is null for a visitor who may not see projects. */
export function listConcerns(rows: CollectorRow[], snapshot: Snapshot | null): Concern[] {
  const ofCollectors = rows.flatMap(
    ({ state, disabled, name, note, verdict, lastRun }): Concern[] => {
      if (disabled || (state !== "error" && state !== "warn")) return [];
      return [{
        state,
        subject: name,
        text: note || verdict,
        href: collectorUrl(name),
        when: lastRun,
      }];
    },
  );
  const ofProjects = snapshot?.projects.flatMap((it) =>
    concernsAbout(it, snapshot.watches[it.path])
  );
  return [...ofCollectors, ...ofProjects ?? []]
    .sort((a, b) => Number(a.state === "warn") - Number(b.state === "warn"));
}
