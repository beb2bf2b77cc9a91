import { UserError } from "../../runtime/errors.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import { command } from "../frame/command.ts";
import { usageError } from "../frame/parse.ts";
import { BUILT_IN_WORDS } from "../frame/registry.ts";

export default command({
  summary: "Run a built-in command, even where one of yours has its name",
  description: "Your own command replaces a built-in one such as status, env or sql. " +
    "Use this spelling in scripts that must work for everybody.",
  args: {
    name: { help: "A built-in command", complete: () => BUILT_IN_WORDS },
    argument: { help: "Its arguments", optional: true, many: true },
  },
  examples: ["dashboard builtin status", "dashboard builtin env doctor"],
  parsesOwnWords: true,
  survivesBadEnv: true,
  // `dispatch` runs the command that is named, so only a mistake gets here.
  run({ words: [name] }) {
    if (name === undefined) throw usageError(["builtin"], "NAME is missing.");
    const [nearest] = nearestNames(name, BUILT_IN_WORDS);
    throw new UserError(
      `There is no built-in command "${name}".`,
      nearest
        ? `Did you mean: dashboard builtin ${nearest}`
        : "List them with: dashboard help --all",
    );
  },
});
