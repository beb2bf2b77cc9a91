import { keepOnly } from "../../runtime/executable/permissions.ts";
import { entryPoint } from "../../runtime/executable/self.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { command } from "../frame/command.ts";
import { printJson } from "../frame/output.ts";

export default command({
  summary: "Serve this home to a coding agent, over the Model Context Protocol",
  description: `It speaks the protocol on standard input and output, and ends when its input does.
Secrets are masked in all that its tools return. Without --actions they only read.`,
  flags: {
    actions: { help: "Let it start, stop and run what a trusted project declares" },
    cwd: { help: "The folder to answer for, in place of the client's workspace", value: "DIR" },
    "print-config": { help: "Serve nothing, but print the set-up for a client" },
  },
  examples: ["claude mcp add dashboard -- dashboard mcp --actions", "dashboard mcp --print-config"],
  needs: ["write", "run", "net"],
  survivesBadEnv: true,
  quietHooks: true,
  async run({ flags: { actions, cwd, "print-config": printsConfig } }, { runtime }) {
    if (printsConfig) {
      const folder = cwd === undefined ? [] : ["--cwd", userPath(runtime, cwd)];
      const args = ["mcp", ...actions ? ["--actions"] : [], ...folder];
      // A desktop client has none of the shell's PATH, which the project's tools need too.
      const env = { PATH: runtime.callerEnv.PATH };
      return printJson({ mcpServers: { dashboard: { command: entryPoint(), args, env } } });
    }
    if (!actions) keepOnly(["run"]);
    const { serveMcp } = await import("../mcp/server.ts");
    await serveMcp(runtime, { cwd, actions });
  },
});
