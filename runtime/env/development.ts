// The further env files that frameworks read in development. They let the process's environment win,
// so a value of ours from `.env` would hide the app's own override of it.
import { isFile } from "../files/read.ts";
import { chainFolders } from "../layers/resolve.ts";
import { trustChecker } from "../layers/trust.ts";
import { dirname, isInside, join } from "../path.ts";
import type { Runtime } from "../types.ts";
import type { EnvFile } from "./load.ts";

/** As Next.js, Create React App, Bun and Rails load them: the last wins. */
const USUAL_ORDER = [".env.development", ".env.local", ".env.development.local"];
const VITE_ORDER = [".env.local", ".env.development", ".env.development.local"];
const VITE_CONFIGS = ["vite", "astro"].flatMap((tool) =>
  ["ts", "js", "mts", "mjs"].map((extension) => `${tool}.config.${extension}`)
);

function filesIn(folder: string): string[] {
  const usesVite = VITE_CONFIGS.some((name) => isFile(join(folder, name)));
  return (usesVite ? VITE_ORDER : USUAL_ORDER).map((name) => join(folder, name)).filter(isFile);
}

/** The runtime's env files, with each project folder's development files after its own. */
export async function withDevelopmentFiles(runtime: Runtime): Promise<EnvFile[]> {
  const { home, cwd, gitRoot, envFiles } = runtime;
  const checkTrust = trustChecker(home, runtime.callerEnv);
  const folders = new Set([...chainFolders(runtime), cwd]);
  const files: EnvFile[] = [];
  for (const folder of folders) {
    files.push(...envFiles.filter(({ path }) => dirname(path) === folder));
    if (folder === home || (gitRoot && !isInside(gitRoot, folder))) continue;
    for (const path of filesIn(folder)) {
      const trust = await checkTrust(path);
      files.push({ path, approved: trust.usable && trust.approved, onlyUnsets: !trust.usable });
    }
  }
  return [...files, ...envFiles.filter(({ path }) => !folders.has(dirname(path)))];
}
