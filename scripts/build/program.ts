// Bundles the program for a quick start. Every file that Deno opens costs a quarter of a
// millisecond, and a prompt has only a few milliseconds to spend.
import { builtinModules } from "node:module";
import * as esbuild from "esbuild";
import { join, relative } from "../../runtime/path.ts";
import { writeFile } from "../../runtime/store.ts";
import { BUNDLE, ROOT } from "./folders.ts";
import { SHARED_OPTIONS } from "./options.ts";

/** These and all that they import become one chunk, which every run loads. */
const FIRST_CHUNK = ["cli/main.ts"];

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

/** Without a `node_modules` beside it, Deno knows Node's own modules only by their full names. */
const prefixBuiltIns: esbuild.Plugin = {
  name: "prefix-built-ins",
  setup(build) {
    const filter = new RegExp(`^(${builtinModules.join("|")})$`);
    build.onResolve({ filter }, ({ path }) => {
      return { path: path.replace(/^(node:)?/, "node:"), external: true };
    });
  },
};

/** CommonJS packages `require` Node's modules, which an ES module cannot do unaided. */
const REQUIRE = "const require = (name) => globalThis.process.getBuiltinModule(name);";

function programOptions(workers: string[]): esbuild.BuildOptions {
  return {
    ...SHARED_OPTIONS,
    entryPoints: ["main.ts", ...workers],
    outdir: join(BUNDLE, "code"),
    entryNames: "[name]",
    platform: "node",
    mainFields: ["module", "main"],
    format: "esm",
    splitting: true,
    banner: { js: REQUIRE },
    // Its Node build imports `node:process` outright.
    alias: { yaml: "./node_modules/yaml/browser/index.js" },
  };
}

/**
 * esbuild makes a chunk for each set of entry points that share some code, which scatters the
 * common modules over dozens of files. Once every entry point imports them all, they share one.
 */
function gatherFirstChunk({ outputs }: esbuild.Metafile): esbuild.Plugin {
  const entries = new Set(Object.values(outputs).map((output) => output.entryPoint));
  const imports = FIRST_CHUNK.map((file) => `import ${JSON.stringify(join(ROOT, file))};`).join("");
  return {
    name: "gather-first-chunk",
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        if (!entries.has(relative(ROOT, path).replaceAll("\\", "/"))) return undefined;
        return { contents: `${await Deno.readTextFile(path)}\n${imports}`, loader: "ts" };
      });
    },
  };
}

/** Before it runs anything, Deno opens every file that a literal `import()` could lead to. */
function hideLateImports(code: string): string {
  return code.replace(/\bimport\(("\.\/[\w.-]+\.js")\)/g, "import(String($1))");
}

/** Writes the program's chunks, and returns the files that went into them. */
export async function bundleProgram(workers: string[]): Promise<string[]> {
  const options = { ...programOptions(workers), write: false, metafile: true } as const;
  const metafile = (await esbuild.build({ ...options, minify: false })).metafile!;
  const plugins = [hideProcess, prefixBuiltIns, gatherFirstChunk(metafile)];
  const { outputFiles } = await esbuild.build({ ...options, plugins });
  for (const { path, text } of outputFiles!) {
    writeFile(path, hideLateImports(text), { volatile: true });
  }
  return Object.keys(metafile.inputs);
}
