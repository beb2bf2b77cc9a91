import { listIndicators } from "../../core/collectors/indicators.ts";
import { type Indicator, isVisible } from "../../core/indicators/record.ts";
import { glyphOf } from "../../core/indicators/status-words.ts";
import { putIndicators } from "../../core/indicators/write.ts";
import { UserError } from "../../runtime/errors.ts";
import { realPath, requireFolder } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { epochSeconds } from "../../runtime/time.ts";
import { command } from "../frame/command.ts";
import { outputFlag, report } from "../frame/report.ts";
import type { Table } from "../frame/table.ts";

const HAND_MADE_PRIORITY = 100;

function indicatorTable(indicators: Indicator[]): Table {
  return {
    head: ["Name", "Status", "Icon", "Label", "Priority", "Shown"],
    rows: indicators.map((indicator) => [
      indicator.name,
      `${glyphOf(indicator.status)} ${indicator.status}`.trim(),
      indicator.icon,
      indicator.label,
      indicator.priority,
      isVisible(indicator) ? "yes" : "no",
    ]),
    empty: "No indicators yet. Make one with: dashboard indicator set NAME LABEL ICON STATUS",
  };
}

const list = command({
  summary: "List all indicators, hidden ones too",
  flags: { output: outputFlag },
  examples: ["dashboard indicator list"],
  run({ flags }, { runtime }) {
    const indicators = listIndicators(runtime);
    report(indicators, flags.output, () => indicatorTable(indicators));
  },
});

const set = command({
  summary: "Store an indicator of your own",
  args: {
    name: { help: "Its name; one that exists is replaced" },
    label: { help: "Its text in the extended prompt" },
    icon: { help: "Its icon in the prompt and the top bar" },
    status: { help: "A word such as ok, error, running or down" },
  },
  flags: { output: outputFlag },
  examples: ["dashboard indicator set backup 'Last backup' 💾 ok"],
  run({ args, flags }, { runtime }) {
    if (args.name === "") throw new UserError("NAME is empty.", "Give the indicator a name.");
    const fixed = { priority: HAND_MADE_PRIORITY, prompt_visible: 1 } as const;
    const indicator = { ...args, ...fixed, updated_at: epochSeconds() };
    putIndicators(runtime, [indicator]);
    report(indicator, flags.output, () => indicatorTable([indicator]));
  },
});

const refresh = command({
  summary: "Refresh the docker, git and project indicators",
  args: { dir: { help: "The folder to look at; by default the current one", optional: true } },
  flags: { output: outputFlag },
  examples: ["dashboard indicator refresh-core", "dashboard indicator refresh-core ~/src/shop"],
  needs: ["run"],
  async run({ args, flags }, { runtime }) {
    const folder = realPath(userPath(runtime, args.dir ?? "."));
    requireFolder(folder);
    const { coreIndicators } = await import("../../core/indicators/refresh-core.ts");
    const indicators = await coreIndicators(runtime, folder);
    putIndicators(runtime, indicators);
    report(indicators, flags.output, () => indicatorTable(indicators));
  },
});

export default command({
  summary: "List and set the indicators of the prompt and the top bar",
  needs: ["write"],
  subcommands: { list, set, "refresh-core": refresh },
});
