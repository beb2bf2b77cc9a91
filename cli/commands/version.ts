import { readAsset } from "../../runtime/executable/assets.ts";
import { VERSION } from "../../runtime/executable/version.ts";
import { command } from "../frame/command.ts";
import { printLine } from "../frame/output.ts";

export default command({
  summary: "Print the version",
  flags: { notices: { help: "Print the licences of the packages inside instead" } },
  examples: ["dashboard version"],
  survivesBadEnv: true,
  run: ({ flags }) => printLine(flags.notices ? readAsset("THIRD-PARTY-NOTICES.txt") : VERSION),
});
