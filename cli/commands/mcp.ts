import { command } from "../frame/command.ts";

export default command({
  summary: "Serve this home to a coding agent, over the Model Context Protocol",
  description: `It speaks the protocol on standard input and output, and ends when its input does.
Its tools only read, and secrets are masked in all that they return.`,
  flags: { cwd: { help: "The folder to answer for, in place of the current one", value: "DIR" } },
  examples: ["claude mcp add dashboard -- dashboard mcp"],
  needs: ["run"],
  survivesBadEnv: true,
  quietHooks: true,
  async run({ flags }, { runtime }) {
    const { serveMcp } = await import("../mcp/server.ts");
    await serveMcp(runtime, flags.cwd);
  },
});
