import { PassThrough } from "node:stream";
import { McpServer } from "@modelcontextprotocol/server";
import { serveStdio, StdioServerTransport } from "@modelcontextprotocol/server/stdio";
import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { ACTIONS } from "../../core/context/actions.ts";
import { callTool, inputSchemaOf, type Tool } from "../../core/context/tool.ts";
import { TOOLS } from "../../core/context/tools.ts";
import { findProjects, projectNamed } from "../../core/projects/find.ts";
import { attempt, errorText, messageOf, UserError } from "../../runtime/errors.ts";
import { VERSION } from "../../runtime/executable/version.ts";
import { isFolder, realPath } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { fromFileUrl, isInside } from "../../runtime/path.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { socketLink } from "../daemon/client.ts";
import { warn } from "../frame/output.ts";
import { usersCommandNames } from "../frame/users-commands.ts";

const INSTRUCTIONS =
  "The state of the user's machine, with secrets masked. Call `context` first. " +
  "Use `env` to learn which variables exist, in place of reading .env files.";

const ROOTS_TIMEOUT_MS = 3000;
/** Time for the SDK to hand over the last requests, or to write the last responses. */
const SETTLE_MS = 50;

function annotationsOf({ acts }: Tool) {
  return {
    readOnlyHint: !acts,
    destructiveHint: Boolean(acts),
    idempotentHint: acts?.idempotent ?? true,
    openWorldHint: acts?.runsCode ?? false,
  };
}

/** The client's workspace. If we were started inside one of its roots, that is more exact. */
async function rootOf({ server }: McpServer, cwd: string): Promise<string> {
  if (!server.getClientCapabilities()?.roots) return cwd;
  const listed = await server.listRoots({}, { timeout: ROOTS_TIMEOUT_MS }).catch(() => null);
  const folders = (listed?.roots ?? [])
    .flatMap(({ uri }) => attempt(() => realPath(fromFileUrl(new URL(uri)))) ?? [])
    .filter(isFolder);
  return folders.some((root) => isInside(root, cwd)) ? cwd : folders[0] ?? cwd;
}

function projectFolder(runtime: Runtime, project: string): string {
  const isPath = /^[.~/]|^\w:\\/.test(project);
  const folder = (!isPath && projectNamed(findProjects(runtime), project)?.path) ||
    userPath(runtime, project);
  if (isFolder(folder)) return folder;
  throw new UserError(`There is no project "${project}".`, "The tool `projects` lists them.");
}

/** Serves until standard input has ended and every call has been answered. */
export async function serveMcp(started: Runtime, options: { cwd?: string; actions?: boolean }) {
  const cwd = userPath(started, options.cwd ?? ".");
  if (!isFolder(cwd)) throw new UserError(`There is no folder ${cwd}.`, "Check --cwd.");
  const pending = new Set<Promise<unknown>>();
  // Files change while an agent works, so each call reads the layers again.
  const load = (cwd: string) =>
    loadRuntime({ cwd, callerEnv: started.callerEnv, survivesBadEnv: true });

  async function runtimeFor(server: McpServer, project?: string): Promise<Runtime> {
    const runtime = await load(options.cwd ? cwd : await rootOf(server, cwd));
    return project === undefined ? runtime : await load(projectFolder(runtime, project));
  }

  function createServer(): McpServer {
    const server = new McpServer({ name: "dashboard", version: VERSION }, {
      instructions: INSTRUCTIONS,
    });
    for (const [name, tool] of Object.entries({ ...TOOLS, ...options.actions && ACTIONS })) {
      const config = {
        description: tool.description,
        inputSchema: toStandardJsonSchema(inputSchemaOf(tool)),
        annotations: annotationsOf(tool),
      };
      server.registerTool(name, config, ({ project, ...input }, { mcpReq: { signal } }) => {
        const result = runtimeFor(server, project).then(
          (runtime) => {
            const commands = usersCommandNames(runtime);
            return callTool(tool, input, { runtime, commands, link: socketLink, signal });
          },
          (error) => ({ text: errorText(error), isError: true }),
        ).then(({ text, isError }) => ({ content: [{ type: "text" as const, text }], isError }));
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
