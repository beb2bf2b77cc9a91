import { recentCommits } from "../../../core/git/state.ts";
import { unpushedCommits } from "../../../core/git/unpushed.ts";
import { shortHash } from "../../../core/projects/words.ts";
import { moment } from "../../layout/moment.ts";
import type { ProjectCard } from "./card.ts";

const MAX_COMMITS = 10;

export default {
  id: "commits",
  title: "Recent commits",
  access: "helper",
  column: "main",
  group: "board",
  view: "projects/commits",
  async load(_, { project, runtime }) {
    const { path, last_commit, changed } = project;
    const commits = last_commit ? await recentCommits(path, MAX_COMMITS, runtime.callerEnv) : [];
    const unpushed = last_commit && project.unpushed > 0
      ? await unpushedCommits(path, MAX_COMMITS, runtime.callerEnv)
      : [];
    return {
      commits: commits.map((commit) => ({
        ...commit,
        hash: shortHash(commit.hash),
        when: moment(commit.at),
        isUnpushed: unpushed.includes(commit.hash),
      })),
      isNew: !last_commit && changed !== null,
    };
  },
} satisfies ProjectCard;
