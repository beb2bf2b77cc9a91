import type { Command } from "../../cli/frame/command.ts";
import { argumentRows, flagRows, spellingsOf, usageLine } from "../../cli/frame/help.ts";
import { COMMAND_GROUPS, loadCommand } from "../../cli/frame/registry.ts";
import { checkSchema } from "../../core/checks/settings.ts";
import { processesSchema } from "../../core/processes/spec.ts";
import { configJsonSchema } from "../../runtime/config/json-schema.ts";
import { toJson } from "../../runtime/json.ts";

const PREFACE = `# Commands

\`dashboard COMMAND --help\` prints the same text. This page is made from the commands' declarations
by \`deno task docs\`.`;

function prose(text: string): string {
  return text.replace(/[|<*_[\\]/g, "\\$&");
}

function table(head: string[], rows: string[][]): string {
  if (rows.length === 0) return "";
  return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function commandSections(names: string[], command: Command): string[] {
  const terms = [...argumentRows(command), ...flagRows(command)]
    .map(([term, meaning]) => [`\`${term}\``, prose(meaning)]);
  const own = [
    `${"#".repeat(Math.min(names.length + 2, 4))} ${names.join(" ")}`,
    prose([`${command.summary}.`, command.description].filter(Boolean).join(" ")),
    command.run ? `\`${usageLine(names, command)}\`` : "",
    table(["Argument or option", "Meaning"], terms),
    command.examples ? ["```sh", ...command.examples, "```"].join("\n") : "",
  ];
  const children = Object.entries(command.subcommands ?? {})
    .flatMap(([name, child]) => commandSections([...names, name], child));
  return [...own, ...children];
}

async function commandReference(): Promise<string> {
  const index: string[][] = [];
  const sections: string[] = [];
  for (const [title, names] of Object.entries(COMMAND_GROUPS)) {
    index.push([title, names.map((name) => `[${spellingsOf(name)}](#${name})`).join(" · ")]);
    sections.push(`## ${title}`);
    for (const name of names) sections.push(...commandSections([name], await loadCommand(name)));
  }
  return `${
    [PREFACE, table(["Area", "Commands"], index), ...sections].filter(Boolean).join("\n\n")
  }\n`;
}

/** Each generated file by its path in the repository. */
export async function generatedDocs(): Promise<Record<string, string>> {
  return {
    "docs/commands.md": await commandReference(),
    "docs/config.schema.json": `${toJson(configJsonSchema(checkSchema(), processesSchema))}\n`,
  };
}
