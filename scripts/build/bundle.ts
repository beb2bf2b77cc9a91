// Fills dist/bundle. File names say what becomes of a file, so there is no list to keep:
//   main.ts, NAME.worker.ts    code/NAME.js, split so that a command loads only what it needs
//   NAME.entry.ts, .entry.css  public/NAME.js and .css, for the browser
//   anything but .ts and .css  copied to the same path, for `runtime/assets.ts`
import * as esbuild from "esbuild";
import { md5Hex } from "../../runtime/hash.ts";
import { basename, dirname, join } from "../../runtime/path.ts";
import { ensureFolder, remove } from "../../runtime/store.ts";
import { BUNDLE, filesBelow, ROOT, sourceFiles } from "./folders.ts";

const SHARED: esbuild.BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  minify: true,
  legalComments: "none",
  logLevel: "warning",
};

/** Packages on the paths of quick commands that probe `process`, which costs 15 ms or more. */
const PROBES_PROCESS = /node_modules[\\/](path-unified|yaml)[\\/].*\.js$/;

const hideProcess: esbuild.Plugin = {
  name: "hide-process",
  setup(build) {
    build.onLoad({ filter: PROBES_PROCESS }, async ({ path }) => {
      const source = await Deno.readTextFile(path);
      const { code } = await esbuild.transform(source, { define: { process: "undefined" } });
      return { contents: code };
    });
  },
};

/** CommonJS packages `require` Node's modules, which an ES module cannot do unaided. */
const REQUIRE = "const require = (name) => globalThis.process.getBuiltinModule(name);";

function bundleProgram(files: string[]): Promise<unknown> {
  return esbuild.build({
    ...SHARED,
    entryPoints: ["main.ts", ...files.filter((file) => file.endsWith(".worker.ts"))],
    outdir: join(BUNDLE, "code"),
    entryNames: "[name]",
    platform: "node",
    mainFields: ["module", "main"],
    format: "esm",
    splitting: true,
    banner: { js: REQUIRE },
    // Its Node build imports `node:process` outright.
    alias: { yaml: "./node_modules/yaml/browser/index.js" },
    plugins: [hideProcess],
  });
}

function bundleBrowserCode(files: string[]): Promise<unknown> {
  const entries = files.filter((file) => /\.entry\.(ts|css)$/.test(file));
  return esbuild.build({
    ...SHARED,
    entryPoints: entries.map((file) => ({ in: file, out: basename(file).split(".entry.")[0] })),
    outdir: join(BUNDLE, "public"),
    platform: "browser",
    format: "iife",
    target: "es2022",
    // htmx has an optional use of eval, which our Content-Security-Policy rules out anyway.
    logOverride: { "direct-eval": "silent" },
    loader: { ".svg": "dataurl" },
  });
}

function copyAssets(files: string[]): void {
  for (const file of files.filter((name) => !/\.(ts|css)$/.test(name))) {
    ensureFolder(dirname(join(BUNDLE, file)));
    Deno.copyFileSync(join(ROOT, file), join(BUNDLE, file));
  }
}

/** Builds the bundle, and returns a name that changes whenever its content does. */
export async function bundle(): Promise<string> {
  remove(BUNDLE);
  const files = sourceFiles();
  try {
    await Promise.all([bundleProgram(files), bundleBrowserCode(files)]);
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
