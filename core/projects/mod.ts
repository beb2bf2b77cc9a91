// The user's projects: finding them, their git state and ports, and which are watched.
export { watchedFolders } from "../../runtime/layers/watched.ts";
export { addProject, hideProject, setWatched } from "./edit.ts";
export { DEFAULT_ROOTS, findProjects, type Project, projectOf, projectsNamed } from "./find.ts";
export {
  type Commit,
  type GitState,
  readGitState,
  readStatus,
  recentCommits,
} from "./git-state.ts";
export { portsOf, projectPorts } from "./ports.ts";
export { type ProjectState, scanProjects, storedProjects } from "./scan.ts";
