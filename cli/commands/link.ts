import { addLink, removeLink } from "../../core/control/links.ts";
import { type Link, listLinks, unusableLinkNames } from "../../core/links/mod.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { listVersions } from "../../runtime/files/versions.ts";
import { writableConfigFile } from "../../runtime/layers/locations.ts";
import type { Runtime } from "../../runtime/types.ts";
import { performHere } from "../daemon/perform.ts";
import { command } from "../frame/command.ts";
import { printable, printJson, warn } from "../frame/output.ts";
import { reportReplaced } from "../frame/replaced.ts";
import { outputFlag, report } from "../frame/report.ts";

const linkNames = (runtime: Runtime) => listLinks(loadConfig(runtime)).map(({ name }) => name);

function linkTable(links: Link[]) {
  return {
    head: ["Name", "Address", "Group"],
    rows: links.map(({ name, url, group }) => [name, url, group]),
    empty: "There are no links yet. Add one with: dashboard link add NAME URL",
  };
}

function reportLoss(runtime: Runtime, what: string): void {
  const file = writableConfigFile(runtime);
  reportReplaced(printable(what), file, listVersions(runtime, file)[0]);
}

const add = command({
  summary: "Add a link to the deepest layer, or replace one",
  args: { name: { help: "What to call it" }, url: { help: "Its address" } },
  flags: { group: { help: "The heading to list it under", value: "GROUP" }, output: outputFlag },
  examples: ["dashboard link add Staging https://staging.example.com --group Shop"],
  needs: ["write"],
  async run({ args, flags }, { runtime }) {
    const input = { ...args, group: flags.group ?? null };
    const { link, replaced } = await performHere(addLink, input, runtime);
    report(link, flags.output ?? "table", () => linkTable([link]));
    if (replaced) reportLoss(runtime, `Replaced the link "${link.name}".`);
  },
});

const list = command({
  summary: "List the links of every layer",
  flags: { output: outputFlag },
  examples: ["dashboard link list"],
  run({ flags }, { runtime }) {
    const config = loadConfig(runtime);
    const links = listLinks(config);
    report(links, flags.output, () => linkTable(links));
    for (const name of unusableLinkNames(config)) {
      warn(printable(`The link "${name}" is left out: its "url" is a script, or no address.`));
    }
  },
});

const remove = command({
  summary: "Remove a link from the deepest layer",
  aliases: ["rm"],
  args: { name: { help: "Its name", complete: linkNames } },
  flags: { output: outputFlag },
  examples: ["dashboard link remove Staging"],
  needs: ["write"],
  async run({ args: { name }, flags }, { runtime }) {
    await performHere(removeLink, { name }, runtime);
    if (flags.output === "json") printJson({ name, removed: true });
    reportLoss(runtime, `Removed the link "${name}".`);
  },
});

export default command({
  summary: "Keep links for the overview and Ctrl-K",
  subcommands: { add, list, remove },
});
