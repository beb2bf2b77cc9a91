// Bundles the program for a quick start. Every file that Deno opens costs a quarter of a
// millisecond, and a prompt has only a few milliseconds to spend.
import { builtinModules } from "node:module";
import * as esbuild from "esbuild";
import { writeFile } from "../../runtime/files/store.ts";
import { basename, dirname, join, relative } from "../../runtime/path.ts";
import { BUNDLE, ROOT } from "./folders.ts";

export const SHARED_OPTIONS: esbuild.BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  minify: true,
  legalComments: "none",
  logLevel: "warning",
};

export interface Program {
  /** Its folder in the bundle. */
  folder: string;
  /** The first is what Deno starts, and the rest are workers. */
  entryPoints: string[];
  /** These and all that they import become one chunk, which every run loads. */
  firstChunk: string[];
  /**
   * Deno saves compiled code from its event loop, which a command might never return to. This
   * makes each late chunk wait for one turn of it, which costs up to a millisecond.
   */
  savesLateChunks: boolean;
  plugins?: esbuild.Plugin[];
}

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

/** A longer chunk holds code of ours, whose state must exist only once. */
const MAX_HELPERS_LENGTH = 1500;

function optionsFor({ folder, entryPoints, plugins }: Program): esbuild.BuildOptions {
  return {
    ...SHARED_OPTIONS,
    entryPoints,
    outdir: join(BUNDLE, folder),
    entryNames: "[name]",
    platform: "node",
    mainFields: ["module", "main"],
    format: "esm",
    splitting: true,
    // jq-web looks for its WebAssembly there.
    define: { __dirname: "import.meta.dirname" },
    banner: { js: REQUIRE },
    // Its Node build imports `node:process` outright.
    alias: { yaml: "./node_modules/yaml/browser/index.js" },
    plugins,
  };
}

/**
 * esbuild makes a chunk for each set of entry points that share some code, which scatters the
 * common modules over dozens of files. Once every entry point imports them all, they share one.
 */
function gatherFirstChunk({ firstChunk }: Program, { outputs }: esbuild.Metafile): esbuild.Plugin {
  const entries = new Set(Object.values(outputs).map((output) => output.entryPoint));
  const imports = firstChunk.map((file) => `import ${JSON.stringify(join(ROOT, file))};`).join("");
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

/**
 * Before it runs anything, Deno opens every file that a literal `import()` could lead to. It also
 * resolves each call anew, which a service would pay for with every request.
 */
function hideLateImports(code: string, { savesLateChunks }: Program): string {
  const turn = savesLateChunks ? '.finally(() => Deno.stat("/"))' : "";
  const helper = `function importLate(file) { return importLate[file] ??= import(file)${turn}; }`;
  const hidden = code.replace(/\bimport\(("\.\/[\w.-]+\.js")\)/g, "importLate($1)");
  return hidden === code ? code : hidden + helper;
}

/** Where `main.js` would do nothing but import the first chunk, that chunk takes its name. */
function withoutEmptyMain(files: Map<string, string>): Map<string, string> {
  const main = files.get("main.js")!.replace(REQUIRE, "").trim();
  const chunk = /^import"\.\/([\w.-]+)";(?:import"[^"]+";)*$/.exec(main)?.[1];
  if (!chunk) return files;
  const renamed = (text: string) => text.replaceAll(chunk, "main.js");
  files.delete("main.js");
  return new Map([...files].map(([name, code]) => [renamed(name), renamed(code)]));
}

/** A package that is loaded late makes esbuild put its helpers in a file apart. `main.js` gets a copy. */
function withOwnHelpers(files: Map<string, string>): Map<string, string> {
  const main = files.get("main.js")!.replace(
    /^import\{([^}]+)\}from"\.\/(chunk-\w+\.js)";/m,
    (statement, imported: string, chunk: string) => {
      const [, code, exported] = /^(.*)export\{([^}]+)\};\s*$/s.exec(files.get(chunk)!) ?? [];
      if (!code || /\bimport\b/.test(code) || code.length > MAX_HELPERS_LENGTH) return statement;
      const helpers = exported.replace(/([\w$]+) as ([\w$]+)/g, "$2:$1");
      return `var{${imported.replaceAll(" as ", ":")}}=(()=>{${code}return{${helpers}}})();`;
    },
  );
  return files.set("main.js", main);
}

/** Writes the program's chunks, and returns the files that went into them. */
export async function bundleProgram(program: Program): Promise<string[]> {
  const options = { ...optionsFor(program), write: false, metafile: true } as const;
  const metafile = (await esbuild.build({ ...options, minify: false })).metafile!;
  const plugins = [
    ...options.plugins ?? [],
    hideProcess,
    prefixBuiltIns,
    gatherFirstChunk(program, metafile),
  ];
  const { outputFiles } = await esbuild.build({ ...options, plugins });
  const files = new Map(outputFiles!.map(({ path, text }) => [basename(path), text]));
  for (const [name, code] of withOwnHelpers(withoutEmptyMain(files))) {
    writeFile(join(BUNDLE, program.folder, name), hideLateImports(code, program), {
      volatile: true,
    });
  }
  const inputs = Object.keys(metafile.inputs);
  const jq = inputs.find((input) => input.endsWith("jq-web/jq.js"));
  // The program that completes commands never runs them.
  if (jq && program.folder !== "quick-complete") {
    Deno.copyFileSync(join(ROOT, dirname(jq), "jq.wasm"), join(BUNDLE, program.folder, "jq.wasm"));
  }
  return inputs;
}
