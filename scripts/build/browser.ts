// Bundles the browser's scripts and styles. When dashboard runs from source, it runs this file with
// the folder to fill.
import * as esbuild from "esbuild";
import { statOrNull } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { basename, join } from "../../runtime/path.ts";
import { ROOT, sourceFiles } from "./folders.ts";
import { SHARED_OPTIONS } from "./program.ts";

/** Writes what the browser loads, and returns the files that went into it. */
export async function bundleBrowserCode(outdir: string): Promise<string[]> {
  const entries = sourceFiles().filter((file) => /\.entry\.(ts|css)$/.test(file));
  const { metafile, outputFiles } = await esbuild.build({
    ...SHARED_OPTIONS,
    entryPoints: entries.map((file) => ({ in: file, out: basename(file).split(".entry.")[0] })),
    outdir,
    platform: "browser",
    format: "iife",
    target: "es2022",
    // htmx has an optional use of eval, which our Content-Security-Policy rules out anyway.
    logOverride: { "direct-eval": "silent" },
    loader: { ".svg": "dataurl" },
    metafile: true,
    write: false,
  });
  // A running service may be reading them, so each is replaced in one step.
  for (const { path, contents } of outputFiles!) writeFile(path, contents, { volatile: true });
  return Object.keys(metafile!.inputs);
}

function modifiedAt(path: string): number {
  return statOrNull(path)?.mtime?.getTime() ?? 0;
}

async function bundleIfStale(outdir: string): Promise<void> {
  const stamp = join(outdir, ".built");
  const inputs = ["deno.lock", ...sourceFiles()].map((file) => join(ROOT, file));
  if (Math.max(...inputs.map(modifiedAt)) < modifiedAt(stamp)) return;
  const started = new Date();
  await bundleBrowserCode(outdir).finally(esbuild.stop);
  writeFile(stamp, "", { volatile: true });
  Deno.utimeSync(stamp, started, started);
}

if (import.meta.main) await bundleIfStale(Deno.args[0]);
