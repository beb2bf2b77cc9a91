// Fills dist/bundle. File names say what becomes of a file, so there is no list to keep:
//   main.ts, NAME.worker.ts    code/NAME.js, split so that a command loads only what it needs
//   NAME.entry.ts, .entry.css  public/NAME.js and .css, for the browser
//   anything but .ts and .css  copied to the same path, for `runtime/executable/assets.ts`
import * as esbuild from "esbuild";
import { ensureFolder, remove, writeFile } from "../../runtime/files/store.ts";
import { dirname, join } from "../../runtime/path.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import { bundleBrowserCode } from "./browser.ts";
import { BUNDLE, filesBelow, ROOT, sourceFiles } from "./folders.ts";
import { NOTICES_NAME, noticesFor } from "./notices.ts";
import { bundleProgram } from "./program.ts";
import { quickPrograms } from "./quick.ts";

function copyAssets(files: string[]): void {
  for (const file of files.filter((name) => !/\.(ts|css)$/.test(name))) {
    ensureFolder(dirname(join(BUNDLE, file)));
    Deno.copyFileSync(join(ROOT, file), join(BUNDLE, file));
  }
}

/** Builds the bundle, and returns a name that changes whenever its content does. */
export async function bundle({ withQuickPrograms = false } = {}): Promise<string> {
  remove(BUNDLE);
  const files = sourceFiles();
  try {
    const workers = files.filter((file) => file.endsWith(".worker.ts"));
    const whole = {
      folder: "code",
      entryPoints: ["main.ts", ...workers],
      firstChunk: ["cli/main.ts"],
      savesLateChunks: true,
    };
    const programs = [whole, ...withQuickPrograms ? quickPrograms() : []];
    const inputs = await Promise.all([
      ...programs.map(bundleProgram),
      bundleBrowserCode(join(BUNDLE, "public")),
    ]);
    writeFile(join(BUNDLE, NOTICES_NAME), noticesFor(inputs.flat()));
  } finally {
    await esbuild.stop();
  }
  copyAssets(files);
  const hashes = filesBelow(BUNDLE).map((file) => {
    return `${file} ${md5Hex(Deno.readFileSync(join(BUNDLE, file)))}`;
  });
  const buildId = md5Hex(hashes.join("\n")).slice(0, 16);
  Deno.writeTextFileSync(join(BUNDLE, "build-id"), buildId);
  return buildId;
}
