// Which of a checkout's layers and env files git tracks. Asking git costs half a prompt's time,
// so the answer is kept until the index changes.
import { stampOf } from "../files/read.ts";
import { readStoredJson, writeJson } from "../files/store.ts";
import { isObject } from "../json.ts";
import { LAYER_NAME, REPOSITORY_CONFIG_NAME, userCacheFolder } from "../layers/home.ts";
import { isInside, join } from "../path.ts";
import { md5Hex } from "../text/hash.ts";
import type { Env } from "../types.ts";
import { gitFolderOf } from "./checkout.ts";

const WATCHED = [
  ".env",
  ".env.pl",
  ".env.local",
  ".env.development*",
  LAYER_NAME,
  `${LAYER_NAME}/**`,
  REPOSITORY_CONFIG_NAME,
  "env.schema.*",
];

async function askGit(checkout: string, env: Env): Promise<string[] | null> {
  const { gitOutput } = await import("./command.ts");
  const patterns = WATCHED.map((name) => `:(glob,icase)**/${name}`);
  const output = await gitOutput(checkout, ["ls-files", "-z", "--", ...patterns], env);
  return output?.split("\0").filter(Boolean) ?? null;
}

export function trackedMemo(checkout: string, env: Env): string {
  return join(userCacheFolder(env), "tracked", md5Hex([checkout, ...WATCHED].join()));
}

async function trackedNames(checkout: string, env: Env): Promise<string[] | null> {
  const stamp = stampOf(join(gitFolderOf(checkout), "index"));
  const memo = trackedMemo(checkout, env);
  const known = readStoredJson(memo);
  if (isObject(known) && known.stamp === stamp && Array.isArray(known.names)) return known.names;
  const names = await askGit(checkout, env);
  try {
    if (names) writeJson(memo, { stamp, names }, { volatile: true });
  } catch {
    // Without a writable cache we simply ask again next time.
  }
  return names;
}

// Some file systems ignore case and composition, and would open a tracked `.ENV` as `.env`.
function folded(path: string): string {
  return (/^[ -~]*$/.test(path) ? path : path.normalize()).toLowerCase();
}

/** Whether git tracks `path` or anything in it. When git cannot say, the safe answer is yes. */
export async function isTracked(checkout: string, path: string, env: Env): Promise<boolean> {
  const names = await trackedNames(checkout, env);
  return names?.some((name) => isInside(folded(path), folded(join(checkout, name)))) ?? true;
}
