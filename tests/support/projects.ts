// Making checkouts in every state that the projects table knows.
import { ensureFolder } from "../../runtime/files/store.ts";
import { join } from "../../runtime/path.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import { FIXTURES, type Home } from "./home.ts";

/** A checkout with one commit. */
export function makeProject(home: Home, folder: string): Promise<string> {
  home.write(`${folder}/README.md`, "A project.\n");
  return home.commitAll(folder);
}

export async function commit(home: Home, folder: string, subject: string, file = "README.md") {
  home.write(`${folder}/${file}`, `${subject}\n`);
  await home.git(folder, "add", "-A");
  await home.git(folder, "commit", "-q", "-m", subject);
}

/** Makes it look pushed to `url`, which is never contacted. */
export async function addUpstream(
  home: Home,
  folder: string,
  url = "git@git.example.test:a/b.git",
) {
  await home.git(folder, "remote", "add", "origin", url);
  await home.git(folder, "update-ref", "refs/remotes/origin/main", "HEAD");
  await home.git(folder, "branch", "-q", "--set-upstream-to", "origin/main");
}

/** Leaves the branch `topic` in the middle of a rebase or merge, with one conflict. */
export async function startConflict(home: Home, folder: string, operation: "rebase" | "merge") {
  await home.git(folder, "branch", "topic");
  await commit(home, folder, "One way");
  await home.git(folder, "checkout", "-q", "topic");
  await commit(home, folder, "Another way");
  await home.git(folder, operation, "main").catch(() => {});
}

/** A server on loopback whose current folder is `folder`. Use with `await using`. */
export async function startServer(home: Home, folder: string, args: string[] = [], port = 0) {
  // A copy, so that Deno does not find our own deno.json above it.
  const script = home.write("../server.js", Deno.readFileSync(join(FIXTURES, "server.js")));
  const argv = [Deno.execPath(), "run", "-A", script, ...args];
  const program = {
    argv,
    cwd: ensureFolder(home.at(folder)),
    env: { ...home.env, PORT: `${port}` },
  };
  const child = spawnProgram(program, { stdin: "piped", stdout: "piped" });
  const reader = child.stdout.getReader();
  const { value } = await reader.read();
  await reader.cancel();
  return {
    pid: child.pid,
    port: parseInt(new TextDecoder().decode(value)),
    async [Symbol.asyncDispose]() {
      await child.stdin.close();
      await child.status;
    },
  };
}
