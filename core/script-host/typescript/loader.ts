// Lets `import` read TypeScript and find the module "dashboard".
import { isBuiltin, type LoadHookSync, registerHooks, type ResolveHookSync } from "node:module";
import { transform } from "sucrase";
import { Cache } from "../../../runtime/cache.ts";
import { messageOf, UserError } from "../../../runtime/errors.ts";
import { fromFileUrl } from "../../../runtime/path.ts";
import { readText } from "../../../runtime/text/decode.ts";
import { isOwnCode } from "./failure.ts";
import { HELPER_NAMES, HELPERS_EXPRESSION } from "./helper-names.ts";

/** The caller updates this before each piece of users' code runs. */
export interface Loading {
  /** The file that is being run. */
  mainUrl?: string;
  /** In a script host: sets this run's modules apart from those of earlier runs. */
  run?: number;
  modulesLoaded: number;
}

const HELPERS_URL = "dashboard:helpers";
const HELPERS_SOURCE = `export const { ${HELPER_NAMES} } = await ${HELPERS_EXPRESSION};`;

const strippedFiles = new Cache<string>({ maxEntries: 2000 });

function withoutQuery(url: string): string {
  return url.replace(/[?#].*/, "");
}

/** JavaScript with every line where it was. `name` stands for the source in errors. */
export function stripTypes(source: string, name: string, { keepUnusedImports = false } = {}) {
  try {
    const options = { disableESTransforms: true, keepUnusedImports };
    return transform(source, { ...options, transforms: ["typescript"] }).code;
  } catch (error) {
    const [, problem, line] = /^(.*) \((\d+):\d+\)$/s.exec(messageOf(error)) ?? [];
    const where = line ? `${name} at line ${line}` : name;
    throw new UserError(`Cannot compile ${where}: ${problem ?? messageOf(error)}`);
  }
}

function strippedFile(url: string): string {
  const file = fromFileUrl(new URL(url));
  const source = readText(file);
  if (source === null) throw new UserError(`Cannot import ${file}: there is no such file.`);
  const strip = () => stripTypes(source.replace(/^#!/, "//"), file);
  return strippedFiles.remember(file, strip, [source]);
}

function checkImportable(specifier: string): void {
  if (/^(\.{0,2}\/|file:|data:|blob:|node:)/.test(specifier) || isBuiltin(specifier)) return;
  throw new UserError(
    `Cannot import "${specifier}": only files, node: modules and "dashboard" can be imported.`,
    "Load a package that is installed in node_modules with createRequire from node:module.",
  );
}

function resolver(loading: Loading): ResolveHookSync {
  return (specifier, context, nextResolve) => {
    const { run, mainUrl } = loading;
    const query = run === undefined ? "" : `?run=${run}`;
    if (specifier === "dashboard") return { url: HELPERS_URL + query, shortCircuit: true };
    if (context.conditions.includes("require")) return nextResolve(specifier, context);
    checkImportable(specifier);
    if (!query) return nextResolve(specifier, context);
    // A block is not a module, so its imports seem to come from the code that evaluated it.
    const isFromBlock = !context.parentURL?.startsWith("file:") || isOwnCode(context.parentURL);
    const parentURL = isFromBlock ? mainUrl : context.parentURL;
    const isRelative = /^\.\.?\//.test(specifier) && isFromBlock;
    const target = isRelative ? new URL(specifier, parentURL).href : specifier;
    const resolved = nextResolve(target, { ...context, parentURL });
    if (!resolved.url.startsWith("file:")) return resolved;
    loading.modulesLoaded++;
    return { ...resolved, url: withoutQuery(resolved.url) + query };
  };
}

function loader(loading: Loading): LoadHookSync {
  const loaded = (source: string) => ({ format: "module", source, shortCircuit: true });
  return (url, context, nextLoad) => {
    const plainUrl = withoutQuery(url);
    if (plainUrl === HELPERS_URL) {
      loading.modulesLoaded++;
      return loaded(HELPERS_SOURCE);
    }
    if (!/^file:.*\.m?ts$/i.test(plainUrl)) return nextLoad(url, context);
    // On the first line, so that line numbers in errors stay true.
    const prefix = plainUrl === loading.mainUrl ? "import.meta.main = true;" : "";
    return loaded(prefix + strippedFile(plainUrl));
  };
}

export function installLoader(loading: Loading): void {
  registerHooks({ resolve: resolver(loading), load: loader(loading) });
}
