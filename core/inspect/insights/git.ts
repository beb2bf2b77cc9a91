import { gitStatus } from "../facts/git.ts";
import { firstFew, type Insight } from "../section.ts";

export const gitInsights: Insight[] = [{
  id: "git-dirty",
  severity: "warn",
  title: "The working tree is dirty, so a build may not be reproducible",
  fix: "Commit, stash or ignore these files.",
  async evidence(scan) {
    const { changed = [], untracked = [] } = await gitStatus(scan) ?? {};
    return firstFew([
      ...changed.map((path) => `${path} is changed`),
      ...untracked.map((path) => `${path} is untracked`),
    ]);
  },
}];
