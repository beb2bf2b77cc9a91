import { command } from "../frame/command.ts";
import { candidatesFor } from "../shell/candidates.ts";
import { COMPLETION_ARGUMENTS, printCandidates, readTypedLine } from "../shell/typed-line.ts";

export default command({
  summary: "List what completes a word of a dashboard command line",
  description: "The code that dashboard shell prints calls this when you press Tab.",
  args: COMPLETION_ARGUMENTS,
  examples: ["dashboard complete 1 dashboard col", "dashboard complete 2 dashboard config ''"],
  parsesOwnWords: true,
  // Some candidates come from a program, such as the names of tmux's sessions.
  needs: ["run"],
  passive: true,
  stateless: true,
  quietHooks: true,
  async run({ words }, { runtime }) {
    const line = readTypedLine(["complete"], words);
    printCandidates(await candidatesFor(runtime, line), line.current);
  },
});
