// The user's projects: finding them, their git state and ports, and which are watched.
export { watchedFolders } from "../../runtime/layers/watched.ts";
export { editorLink, projectUrl, remotePage } from "./addresses.ts";
export { addProject, hideProject, setWatched } from "./edit.ts";
export {
  DEFAULT_ROOTS,
  findProjects,
  type Project,
  projectNamed,
  projectNames,
  projectOf,
  projectsNamed,
} from "./find.ts";
export { gitStampOf } from "../git/files.ts";
export {
  ACTIVITY_DAYS,
  type Commit,
  DAY_MS,
  type GitState,
  readGitState,
  readStatus,
  recentCommits,
} from "../git/state.ts";
export { unpushedCommits } from "../git/unpushed.ts";
export { portsOf, type ProjectPort, projectPorts } from "./ports.ts";
export { processesOf, type ProjectProcess, projectProcesses } from "./processes.ts";
export {
  mostRecentFirst,
  type ProjectState,
  readProjects,
  scanProjects,
  storedProjects,
  storeProjects,
} from "./scan.ts";
export { branchInWords, shortHash, stashesInWords, unfinishedInWords } from "./words.ts";
export { inertRuntime } from "./runtime.ts";
