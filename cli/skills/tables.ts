import { withoutScriptExtension } from "../../runtime/hooks/command-files.ts";
import { basename } from "../../runtime/path.ts";
import type { Metadata, Usage } from "../../skills/describe.ts";
import { Styled, type Table } from "../frame/table.ts";

export function shortCommit(commit: string | null): string | null {
  return commit?.slice(0, 8) ?? null;
}

function stateOf({ enabled }: Metadata): Styled {
  return enabled ? new Styled("green", "enabled") : new Styled("yellow", "disabled");
}

export function listTable(skills: Metadata[]): Table {
  return {
    head: ["Skill", "Version", "State", "Commands", "Pages", "Collectors", "Docker", "Source"],
    rows: skills.map((skill) => [
      skill.name,
      skill.version,
      stateOf(skill),
      skill.cli_commands_count,
      skill.pages_count,
      skill.collectors_count,
      skill.docker_services_count,
      skill.source,
    ]),
    empty: "No skill is installed. Add one with: dashboard skills install SOURCE",
  };
}

/** `commands` are all the dotted names that run something of this skill's, nested skills too. */
export function usageTable(usage: Usage, commands: string[]): Table {
  const { name, pages } = usage;
  const commandRow = (dotted: string) => {
    const own = usage.cli.find((file) => `${name}.${withoutScriptExtension(file.name)}` === dotted);
    const hooks = own?.hooks.map((hook) => basename(hook)).join(", ");
    return ["Command", `dashboard ${dotted}${hooks ? ` (hooks: ${hooks})` : ""}`];
  };
  return {
    head: ["Skill", name],
    rows: [
      ["State", stateOf(usage)],
      ["Version", usage.version],
      ["Source", usage.source],
      ["Commit", shortCommit(usage.commit)],
      ["Folder", usage.path],
      ["Config key", usage.config.merged_key],
      ...commands.map(commandRow),
      ...pages.entries.map((page) => ["Page", `/app/${name}${page === "index" ? "" : `/${page}`}`]),
      ...pages.nav_entries.map((entry) => ["Nav", entry]),
      ...usage.collectors.map((collector) => ["Collector", collector.qualified_name]),
      ...usage.docker.services.map((service) => ["Docker", service.name]),
    ],
  };
}
