// The user's projects: finding them, their git state, and which are watched.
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
export {
  ACTIVITY_DAYS,
  type Commit,
  type GitState,
  readGitState,
  readStatus,
  recentCommits,
} from "../git/state.ts";
export { unpushedCommits } from "../git/unpushed.ts";
export { branchInWords, shortHash, stashesInWords, unfinishedInWords } from "./words.ts";
