// Runs a user's .ts command or hook, so that nothing else needs to be installed.
import { HELPERS_KEY } from "../../core/scripts/helpers/names.ts";
import { showArguments } from "../../core/scripts/typescript/arguments.ts";
import { reportFailure } from "../../core/scripts/typescript/failure.ts";
import { installLoader } from "../../core/scripts/typescript/loader.ts";
import { realPath } from "../../runtime/files.ts";
import { toFileUrl } from "../../runtime/path.ts";
import { write } from "../frame/output.ts";

async function loadHelpers() {
  const { makeHelpers } = await import("../../core/scripts/helpers/helpers.ts");
  const { inheritedRuntime } = await import("../../runtime/inherited.ts");
  return makeHelpers({ runtime: await inheritedRuntime(), write: (content) => write(content) });
}

export default async function runTypeScript([file, ...args]: string[]): Promise<void> {
  const mainUrl = toFileUrl(realPath(file)).href;
  installLoader({ mainUrl, modulesLoaded: 0 });
  Object.defineProperty(globalThis, HELPERS_KEY, { get: loadHelpers });
  Object.defineProperty(Deno, "mainModule", { value: mainUrl });
  showArguments(file, args);
  try {
    await import(mainUrl);
  } catch (error) {
    Deno.exit(reportFailure(error, (text) => write(text, Deno.stderr), 1));
  }
}
