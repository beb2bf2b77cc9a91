// Follows a page of the manual as its reader would.
import assert from "node:assert/strict";
import { join } from "../../runtime/path.ts";
import { freePort, type Home, ROOT } from "./home.ts";
import { eventually } from "./wait.ts";

/** A `file=PATH` block is a file to save. In a `console` block, `$ ` starts a command. */
function stepsIn(text: string) {
  const blocks = text.matchAll(/^```(?:console|\w+ file=(\S+))\n([^]*?)^```/gm);
  return [...blocks].flatMap(([, file, body]) => {
    if (file) return { file, body };
    return body.split(/^\$ /m).slice(1).map((example) => {
      const [command, ...shown] = example.trimEnd().split("\n");
      return { command, shown };
    });
  });
}

/** A shown line may leave out columns, and a port of five digits stands for any. */
function patternOf(line: string): RegExp {
  const columns = line.split(/ {2,}/).map((column) => RegExp.escape(column));
  return new RegExp(columns.join(".* ").replace(/(\\x3)?\d{5}(?!\d)/g, "\\d+"));
}

/** Each command starts with the folder and variables that the one before it left. */
function shellOf(home: Home) {
  const state = join(home.box, "shell-state");
  Deno.writeTextFileSync(state, "");
  const script = join(import.meta.dirname!, "manual-step.sh");
  return (command: string) => home.exec(["/bin/sh", script, state, command]);
}

/** `ports` maps the ports that the page names to those that the test uses. */
export async function followPage(home: Home, page: string, ports = {}): Promise<void> {
  const port = freePort();
  home.writeConfig({ web: { port } });
  let text = Deno.readTextFileSync(join(ROOT, page)).replaceAll("0.0.0.0", "127.0.0.1");
  for (const [named, real] of Object.entries({ 7890: port, ...ports })) {
    text = text.replaceAll(`:${named}`, `:${real}`);
  }
  const steps = stepsIn(text);
  assert.ok(steps.some(({ shown }) => shown?.length > 0), `${page} shows no result`);
  const run = shellOf(home);
  try {
    for (const { file, body, command, shown } of steps) {
      if (file) {
        home.write((await run(`realpath -m ${file}`)).stdout.trim(), body);
        continue;
      }
      let result = await run(command);
      assert.equal(result.code, 0, `${command}\n${result.stderr}`);
      // A reader is slower than a test, so a collector may not have run yet.
      await eventually(command, async () => {
        const { stdout } = result;
        if (shown.every((line) => patternOf(line).test(stdout))) return true;
        result = await run(command);
        throw new Error(`The page shows:\n${shown.join("\n")}\nIt printed:\n${stdout}`);
      });
    }
  } finally {
    await home.run(["stop"]);
  }
}
