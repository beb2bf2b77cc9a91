// A new skill, from the files in `starter/`. Each ends in `.txt` there, so that it is shipped as is.
import { UserError } from "../runtime/errors.ts";
import { readAsset, shippedPath } from "../runtime/executable/assets.ts";
import { exists } from "../runtime/files/read.ts";
import { remove, writeFile } from "../runtime/files/store.ts";
import { userName } from "../runtime/layers/home.ts";
import { basename, join } from "../runtime/path.ts";
import type { Env } from "../runtime/types.ts";
import { askGit, runGitOnTerminal } from "./git.ts";
import { statTree } from "./tree.ts";

const STARTER = "skills/starter";
const DECLARATIONS = "core/helpers/dashboard.d.ts.txt";

function writeStarter(folder: string): void {
  for (const { path, info } of statTree(shippedPath(STARTER))) {
    if (info.isDirectory) continue;
    const text = readAsset(`${STARTER}/${path}`).replaceAll("@NAME@", basename(folder));
    const executable = path.startsWith("cli/");
    writeFile(join(folder, path.replace(/\.txt$/, "")), text, { executable });
  }
  writeFile(join(folder, "dashboard.d.ts"), readAsset(DECLARATIONS));
}

async function commitStarter(folder: string, env: Env): Promise<void> {
  const git = async (...args: string[]) => {
    const { code, stderr } = await runGitOnTerminal(folder, args, env);
    if (code !== 0) {
      throw new UserError(`Cannot make a git repository in ${folder}:`, stderr.trim());
    }
  };
  await git("init", "--quiet");
  // Users often have git ignore every `.env`, but this one holds the version.
  await git("add", "--all", "--force");
  const hasIdentity = await askGit(folder, ["var", "GIT_AUTHOR_IDENT"], env) !== null;
  const user = userName(env);
  const identity = ["-c", `user.name=${user}`, "-c", `user.email=${user}@localhost`];
  await git(...hasIdentity ? [] : identity, "commit", "--quiet", "--message", "Start the skill");
}

/** The skill takes the name of `folder`, which must not exist yet. */
export async function createSkill(folder: string, env: Env): Promise<void> {
  if (!/^[A-Za-z\d][\w-]*$/.test(basename(folder))) {
    throw new UserError(
      `A new skill cannot be called "${basename(folder)}".`,
      "Use letters, digits, - and _, starting with a letter or digit.",
    );
  }
  if (exists(folder)) throw new UserError(`${folder} already exists.`, "Choose another name.");
  try {
    writeStarter(folder);
    await commitStarter(folder, env);
  } catch (error) {
    remove(folder);
    throw error;
  }
}
