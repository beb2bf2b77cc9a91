// The self-unpacking form: a shell script, followed by archives of Deno and of the bundle.
import { BUNDLE_FLAGS, HEAP_FLAG, PERMISSION_FLAGS } from "../../runtime/executable/permissions.ts";
import { exists } from "../../runtime/files/read.ts";
import { ensureFolder, writeFile } from "../../runtime/files/store.ts";
import { basename, dirname, join } from "../../runtime/path.ts";
import { joinBytes, toBytes } from "../../runtime/text/decode.ts";
import { BUILD_CACHE, BUNDLE } from "./folders.ts";
import { launcherCases, QUICK_FLAGS } from "./quick.ts";
import { runTool } from "./tool.ts";

/** The script is padded to this size, so that it can state where the archives start. */
const SCRIPT_BYTES = 8192;

async function archive(target: string, folder: string, entry: string): Promise<void> {
  const partial = join(ensureFolder(dirname(target)), `${basename(target)}.${Deno.pid}`);
  await runTool(["tar", "-czf", partial, entry], folder);
  Deno.renameSync(partial, target);
}

function launcher(values: Record<string, string | number>): Uint8Array {
  const template = Deno.readTextFileSync(new URL("launcher.sh", import.meta.url));
  const script = toBytes(
    template.replace(/(?:# )?@([A-Z_]+)@/g, (_, name) => String(values[name])),
  );
  const padded = new Uint8Array(SCRIPT_BYTES).fill("\n".charCodeAt(0));
  padded.set(script);
  return padded;
}

export async function pack(output: string, buildId: string): Promise<void> {
  const deno = Deno.realPathSync(Deno.execPath());
  const denoId = `${Deno.version.deno}-${Deno.build.target}`;
  const denoArchive = join(BUILD_CACHE, `deno-${denoId}.tar.gz`);
  const appArchive = join(BUILD_CACHE, "app.tar.gz");
  if (!exists(denoArchive)) await archive(denoArchive, dirname(deno), basename(deno));
  await archive(appArchive, BUNDLE, ".");

  const [denoBytes, appBytes] = [denoArchive, appArchive].map((file) => Deno.readFileSync(file));
  const script = launcher({
    DENO_ID: denoId,
    DENO_NAME: basename(deno),
    DENO_START: SCRIPT_BYTES + 1,
    DENO_BYTES: denoBytes.length,
    APP_ID: buildId,
    APP_START: SCRIPT_BYTES + denoBytes.length + 1,
    APP_BYTES: appBytes.length,
    QUICK_CASES: launcherCases(),
    QUICK_FLAGS,
    HEAP_FLAG,
    FLAGS: [...BUNDLE_FLAGS, ...PERMISSION_FLAGS].join(" "),
  });
  writeFile(output, joinBytes([script, denoBytes, appBytes]), { executable: true, volatile: true });
  Deno.chmodSync(output, 0o755);
}
