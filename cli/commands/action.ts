import {
  findAction,
  isCommandAction,
  noSuchAction,
  runBuiltInAction,
  runCommandAction,
} from "../../core/pages/actions.ts";
import { providerPages } from "../../core/pages/providers.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { outputFlag, report } from "../frame/report.ts";
import { pageArgument, requirePage } from "../pages/lookup.ts";

function actionNames(runtime: Runtime, [id]: string[]): string[] {
  const page = providerPages(runtime, loadConfig(runtime)).get(id);
  return page?.actions.map((action) => String(action.id)) ?? [];
}

export default command({
  summary: "Run an action of a provider page",
  subcommands: {
    run: command({
      summary: "Run an action and print its result",
      args: { page: pageArgument, action: { help: "The action's id", complete: actionNames } },
      flags: { output: outputFlag },
      examples: ["dashboard action run system-status paths"],
      needs: ["run"],
      async run({ args, flags }, { runtime }) {
        const page = requirePage(runtime, args.page);
        const action = findAction(page, args.action);
        if (!action) throw noSuchAction(page, args.action);
        const result = isCommandAction(action)
          ? await runCommandAction(runtime, action)
          : runBuiltInAction(runtime, page, action);
        report(result, flags.output);
      },
    }),
  },
});
