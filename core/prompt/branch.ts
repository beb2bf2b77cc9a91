import { isFile } from "../../runtime/files/read.ts";
import { findCheckout, gitFolderOf } from "../../runtime/git/checkout.ts";
import { join } from "../../runtime/path.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import type { Env } from "../../runtime/types.ts";

/** How long a prompt waits for a program that it cannot do without. */
export const PROGRAM_TIMEOUT_MS = 2000;
const SHORT_HASH = 7;
/** What `HEAD` holds when the references are in a reftable, which only git can read. */
const REFTABLE_HEAD = "ref: refs/heads/.invalid";

async function askGit(checkout: string, env: Env): Promise<string> {
  const { gitOutput } = await import("../../runtime/git/command.ts");
  const ask = async (...args: string[]) =>
    await gitOutput(checkout, args, env, { timeoutMs: PROGRAM_TIMEOUT_MS }) ?? "";
  const reference = await ask("symbolic-ref", "--quiet", "HEAD");
  return reference ? `ref: ${reference}` : await ask("rev-parse", "--quiet", "--verify", "HEAD");
}

function readHeadFile(checkout: string): string {
  try {
    const file = join(gitFolderOf(checkout), "HEAD");
    return isFile(file) ? readLossyText(file)?.trim() ?? "" : "";
  } catch {
    // Somebody else's repository may be closed to us.
    return "";
  }
}

/** The branch of the checkout around `folder`, the short hash of a detached HEAD, or nothing. */
export async function branchAt(folder: string, env: Env): Promise<string> {
  const checkout = findCheckout(folder);
  if (!checkout) return "";
  const written = readHeadFile(checkout);
  const head = written === REFTABLE_HEAD ? await askGit(checkout, env) : written;
  if (/^[0-9a-f]{40,}$/.test(head)) return head.slice(0, SHORT_HASH);
  return /^ref: *(?:refs\/heads\/)?(.+)/.exec(head)?.[1] ?? "";
}
