import { unwatch, watch } from "../../core/control/projects.ts";
import { readGitState } from "../../core/git/state.ts";
import { editorLink, projectUrl, remotePage } from "../../core/projects/addresses.ts";
import { findProjects, type Project, projectNamed } from "../../core/projects/find.ts";
import { inertRuntime } from "../../runtime/load.ts";
import { watchedFolders } from "../../runtime/layers/watched.ts";
import type { WebContext } from "../context.ts";
import { renderLayout } from "../layout/layout.ts";
import { renderView } from "../layout/views.ts";
import { type RefreshGroup, renderCards, renderColumns } from "../overview/cards/card.ts";
import { part } from "../overview/routes.ts";
import { operationRoute } from "../operations.ts";
import { parametersOf } from "../request/parameters.ts";
import { refusal, type Route } from "../route.ts";
import type { ProjectSubject } from "./cards/card.ts";
import { PROJECT_CARDS } from "./cards/registry.ts";
import { currentProjects, FRESH, revisionOf } from "../snapshot.ts";
import { projectRow } from "./rows.ts";

/** The project that the request names by `path` or `name`. No other folder can be looked at. */
export async function requestedProject(c: WebContext): Promise<Project> {
  const { path, name = "" } = await parametersOf(c);
  const runtime = c.get("runtime");
  const among = (projects: Project[]) =>
    path ? projects.find((project) => project.path === path) : projectNamed(projects, name);
  const project = among((await currentProjects(c)).projects) ??
    among(findProjects(runtime, c.env.service.config()));
  if (!project) throw refusal(404, `There is no project "${path ?? name}".`);
  return { ...project, watched: watchedFolders(runtime.home).includes(project.path) };
}

async function subjectOf(c: WebContext): Promise<ProjectSubject> {
  const project = await requestedProject(c);
  const { callerEnv } = c.get("runtime");
  const [state, runtime] = await Promise.all([
    readGitState(project.path, callerEnv),
    inertRuntime(project.path, callerEnv),
  ]);
  return { project: { ...project, ...state }, runtime };
}

async function renderHeading(c: WebContext, { project }: ProjectSubject): Promise<string> {
  const { home, env, callerEnv } = c.get("runtime");
  const remote = project.changed === null ? null : await remotePage(project.path, callerEnv);
  return renderView("projects/heading", {
    ...projectRow(project, await currentProjects(c), home),
    upstream: project.upstream,
    remote: remote && { href: remote, host: new URL(remote).host },
    editor: editorLink(project.path, env),
    now: Date.now(),
  });
}

async function showProject(c: WebContext): Promise<Response> {
  const subject = await subjectOf(c);
  const [heading, cards] = await Promise.all([
    renderHeading(c, subject),
    renderColumns(c, PROJECT_CARDS, subject),
  ]);
  const body = renderView("projects/page", { heading, cards });
  const entries = { styles: ["overview"], scripts: ["project"] };
  return c.html(renderLayout(c, { title: subject.project.name, body, ...entries }));
}

async function renderGroup(c: WebContext, group: RefreshGroup): Promise<string> {
  const subject = await subjectOf(c);
  const cards = PROJECT_CARDS.filter((card) => card.group === group);
  const heading = group === "board" ? await renderHeading(c, subject) : "";
  return heading + await renderCards(c, cards, subject);
}

async function readWatchCall(c: WebContext) {
  const { path } = await requestedProject(c);
  return { input: { path }, back: projectUrl(path) };
}

export const projectRoutes: Route[] = [
  { methods: ["GET"], path: "/system/project", access: "helper", handle: showProject },
  operationRoute("/system/project/watch", watch, readWatchCall),
  operationRoute("/system/project/unwatch", unwatch, readWatchCall),
  part("project-board", "helper", (c) => renderGroup(c, "board")),
  part("project-listings", "helper", (c) => renderGroup(c, "listings")),
  // An open overview asks for this every few seconds, and that is what keeps the projects current.
  part("projects-revision", "helper", async (c) => {
    return revisionOf(c, await currentProjects(c, FRESH));
  }),
];
