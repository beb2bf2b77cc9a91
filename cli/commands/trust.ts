import { editJsonFile } from "../../runtime/config/edit-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFolder, realPath } from "../../runtime/files/read.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { approvalOf, foldersIn, trustedFolders, trustFile } from "../../runtime/layers/trust.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { printJson, printLine } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";

function changeFolders(runtime: Runtime, change: (folders: string[]) => string[]): boolean {
  return editJsonFile(
    runtime,
    trustFile(runtime.home),
    (record) => [[["folders"], change(foldersIn(record))]],
  );
}

function revokeCall(runtime: Runtime, folder: string): string {
  return `${builtInCall(runtime, "trust")} --revoke ${quoteForSh(folder)}`;
}

function approve(runtime: Runtime, folder: string): string {
  if (!isFolder(folder)) {
    throw new UserError(`Cannot trust ${folder}: there is no such folder.`, "Check the path.");
  }
  changeFolders(runtime, (folders) => [...new Set([...folders, folder])].sort());
  return `Trusted ${folder}: its layers and env files now load, and can run code.\n` +
    "This also covers later changes, such as those that a pull brings. " +
    `To undo it: ${revokeCall(runtime, folder)}`;
}

async function revoke(runtime: Runtime, folder: string): Promise<string> {
  const trusted = await trustedFolders(runtime.home);
  const wasTrusted = trusted.includes(folder);
  if (wasTrusted) changeFolders(runtime, (folders) => folders.filter((other) => other !== folder));
  const above = approvalOf(trusted.filter((other) => other !== folder), folder);
  if (above) {
    const nextStep = `To end that: ${revokeCall(runtime, above)}`;
    throw new UserError(`${folder} is still trusted, because ${above} is.`, nextStep);
  }
  return wasTrusted ? `No longer trusting ${folder}.` : `${folder} was not trusted.`;
}

export default command({
  summary: "Let a project's layers and env files load and run code",
  description: "Until then, what came with a clone is left out, and built-in commands run none\n" +
    "of the folder's hooks or .env.pl, nor take its PATH.",
  args: { dir: { help: "The folder; by default the checkout that you are in", optional: true } },
  flags: {
    list: { help: "List the trusted folders" },
    revoke: { help: "Stop trusting the folder" },
    output: outputFlag,
  },
  examples: ["dashboard trust", "dashboard trust --list", "dashboard trust --revoke ~/src/shop"],
  needs: ["write"],
  // It must not run the files that it is about to approve, or fail because of them.
  passive: true,
  async run({ args, flags }, { runtime }) {
    if (flags.list) {
      const folders = await trustedFolders(runtime.home);
      const rows = folders.map((folder) => [folder]);
      const table = { head: ["Trusted folder"], rows, empty: "No folder is trusted." };
      return report(folders, flags.output, () => table);
    }
    const folder = args.dir === undefined
      ? runtime.leftOut[0]?.checkout ?? findCheckout(runtime.cwd) ?? runtime.cwd
      : realPath(userPath(runtime, args.dir));
    const outcome = flags.revoke ? await revoke(runtime, folder) : approve(runtime, folder);
    if (flags.output === "json") printJson({ folder, trusted: !flags.revoke });
    else printLine(outcome);
  },
});
