import { PassThrough } from "node:stream";
import { McpServer } from "@modelcontextprotocol/server";
import { serveStdio, StdioServerTransport } from "@modelcontextprotocol/server/stdio";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { callTool, TOOLS } from "../../core/context/tools.ts";
import { messageOf, UserError } from "../../runtime/errors.ts";
import { VERSION } from "../../runtime/executable/version.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { warn } from "../frame/output.ts";
import { usersCommandNames } from "../frame/users-commands.ts";

const INSTRUCTIONS = "The state of the user's machine, read-only and with secrets masked. " +
  "Call `context` first. Use `env` to learn which variables exist, in place of reading .env files.";

const READ_ONLY = {
  readOnlyHint: true,
  destructiveHint: false,
  idempotentHint: true,
  openWorldHint: false,
};

/** Time for the SDK to hand over the last requests, or to write the last responses. */
const SETTLE_MS = 50;

/** Serves until standard input has ended and every call has been answered. */
export async function serveMcp(started: Runtime, folder = "."): Promise<void> {
  const cwd = userPath(started, folder);
  if (!isFolder(cwd)) throw new UserError(`There is no folder ${cwd}.`, "Check --cwd.");
  const pending = new Set<Promise<unknown>>();

  async function call(name: string, input: Record<string, unknown>) {
    // Files change while an agent works, so each call reads the layers again.
    const runtime = await loadRuntime({ cwd, callerEnv: started.callerEnv, survivesBadEnv: true });
    const { text, isError } = await callTool(TOOLS[name], input, {
      runtime,
      commands: usersCommandNames(runtime),
    });
    return { content: [{ type: "text" as const, text }], isError };
  }

  function createServer(): McpServer {
    const server = new McpServer({ name: "dashboard", version: VERSION }, {
      instructions: INSTRUCTIONS,
    });
    for (const [name, { description, input }] of Object.entries(TOOLS)) {
      const config = {
        description,
        inputSchema: toStandardJsonSchema(input),
        annotations: READ_ONLY,
      };
      server.registerTool(name, config, (values) => {
        const result = call(name, values);
        pending.add(result);
        return result.finally(() => pending.delete(result));
      });
    }
    return server;
  }

  // The SDK drops the calls in progress when its input ends, so it gets an input that we end later.
  const input = new PassThrough();
  const transport = new StdioServerTransport(input);
  const handle = serveStdio(createServer, {
    transport,
    onerror: (error) => warn(messageOf(error)),
  });
  for await (const chunk of Deno.stdin.readable) input.write(chunk);
  await sleep(SETTLE_MS);
  while (pending.size > 0) {
    await Promise.allSettled(pending);
    await sleep(SETTLE_MS);
  }
  await handle.close();
}
