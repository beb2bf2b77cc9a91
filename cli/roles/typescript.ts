// Runs a user's .ts command or hook, so that nothing else needs to be installed.
import { showArguments } from "../../core/script-host/inside/process.ts";
import { reportFailure } from "../../core/script-host/typescript/failure.ts";
import { HELPERS_KEY } from "../../core/script-host/typescript/helper-names.ts";
import { installLoader } from "../../core/script-host/typescript/loader.ts";
import { IS_BUNDLED } from "../../runtime/executable/assets.ts";
import { trustCertificates } from "../../runtime/executable/certificates.ts";
import { realPath } from "../../runtime/files/read.ts";
import { toFileUrl } from "../../runtime/path.ts";
import { writeRaw } from "../frame/output.ts";

async function loadHelpers() {
  const { makeHelpers } = await import("../../core/helpers/helpers.ts");
  const { inheritedRuntime } = await import("../../runtime/load.ts");
  return makeHelpers({ runtime: await inheritedRuntime(), write: (content) => writeRaw(content) });
}

export default async function runTypeScript([file, ...args]: string[]): Promise<void> {
  const mainUrl = toFileUrl(realPath(file)).href;
  // From source, the loader for users' modules would later take our own for theirs.
  if (!IS_BUNDLED) await loadHelpers();
  installLoader({ mainUrl, modulesLoaded: 0 });
  Object.defineProperty(globalThis, HELPERS_KEY, { get: loadHelpers });
  Object.defineProperty(Deno, "mainModule", { value: mainUrl });
  showArguments(file, args);
  trustCertificates(Deno.env.toObject());
  try {
    await import(mainUrl);
  } catch (error) {
    Deno.exit(reportFailure(error, (text) => writeRaw(text, Deno.stderr), 1));
  }
}
