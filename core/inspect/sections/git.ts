import { gitConfig, gitStatus } from "../facts/git.ts";
import { project } from "../facts/project.ts";
import { toolRow } from "../facts/tool.ts";
import { findTool } from "../facts/tools.ts";
import { gitInsights } from "../insights/git.ts";
import type { Scan } from "../scan.ts";
import { row, type Section } from "../section.ts";

async function outlineRows(scan: Scan) {
  return [
    toolRow("Version", await findTool(scan, "git")),
    row("Checkout", project(scan).checkout ?? "none here"),
  ];
}

async function stateRows(scan: Scan) {
  const status = await gitStatus(scan);
  if (!status) return [];
  const { ahead, behind, changed, untracked } = status;
  const counts = `${changed.length} changed, ${untracked.length} untracked`;
  const isClean = changed.length + untracked.length === 0;
  return [
    row("Branch", status.branch),
    row("Commit", status.commit.slice(0, 12)),
    row("Upstream", status.upstream),
    row("Ahead and behind", ahead === null ? null : `+${ahead} -${behind}`),
    row("Working tree", isClean ? "clean" : counts, { status: isClean ? "pass" : "warn" }),
    row("Stashes", status.stashes),
  ];
}

async function remoteRows(scan: Scan) {
  return [...await gitConfig(scan)].flatMap(([key, url]) => {
    const name = /^remote\.(.+)\.url$/.exec(key)?.[1];
    return name ? row(name, url) : [];
  });
}

async function settingRows(scan: Scan) {
  const config = await gitConfig(scan);
  if (config.size === 0) return [];
  return [
    ...["user.name", "user.email"].map((key) => row(key, config.get(key), { kind: "personal" })),
    ...["core.autocrlf", "core.ignorecase", "core.filemode"].map((key) =>
      row(key, config.get(key))
    ),
  ];
}

export default {
  name: "git",
  title: "Git",
  tier: "minimal",
  groups: [
    { title: "Outline", rows: outlineRows },
    { title: "State", rows: stateRows },
    { title: "Remotes", rows: remoteRows },
    { title: "Settings", tier: "standard", rows: settingRows },
  ],
  insights: gitInsights,
} satisfies Section;
