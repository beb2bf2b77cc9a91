import { command } from "../frame/command.ts";
import { printable, printLine } from "../frame/output.ts";
import { ensureService, findTarget, openableNames, openInBrowser } from "../projects/open.ts";

export default command({
  summary: "Open the overview, or a page, project or link, in the browser",
  description: "It starts the service on loopback if need be, and always prints the address.",
  args: {
    name: {
      help: "A page, a project or a link; . is the project that you are in",
      optional: true,
      complete: openableNames,
    },
  },
  flags: {
    print: { help: "Only print the address" },
    port: { help: "The port, if the service has to be started", value: "PORT", integer: true },
  },
  examples: ["dashboard open", "dashboard open .", "dashboard open welcome --print"],
  needs: ["write", "run", "net"],
  async run({ args, flags }, { runtime }) {
    const target = findTarget(runtime, args.name);
    const origin = target.startsWith("/") ? await ensureService(runtime, target, flags.port) : "";
    printLine(printable(origin + target));
    if (!flags.print) await openInBrowser(runtime, origin + target);
  },
});
