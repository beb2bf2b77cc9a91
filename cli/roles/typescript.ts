// Runs a user's .ts command or hook, so that nothing else needs to be installed.
import {
  HELPERS_KEY,
  installLoader,
  reportFailure,
  showArguments,
} from "../../core/script-host/typescript/mod.ts";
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
