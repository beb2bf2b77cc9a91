import { VERSION } from "../../runtime/version.ts";
import { command } from "../frame/command.ts";
import { printLine } from "../frame/output.ts";

export default command({
  summary: "Print the version",
  examples: ["dashboard version"],
  survivesBadEnv: true,
  run: () => printLine(VERSION),
});
