import { realPath } from "../../../runtime/files/read.ts";
import { below, walk } from "../../../runtime/files/walk.ts";
import { isInside, join } from "../../../runtime/path.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { cacheFolder, unpackSource } from "./archives.ts";
import { distinctFiles, sourceRoots } from "./search.ts";

const MODULE_FOLDERS = ["src/main/java", "src/test/java"];
const SOURCE_FOLDERS = [".", "src", ...MODULE_FOLDERS];
const ARCHIVE = /\.(jar|war)$|^src\.zip$/i;

/** `java.util.Map.Entry` and `java.util.Map$Entry` are written in `java.util.Map`. */
function outerClass(name: string): string {
  return /^(?:[a-z_]\w*\.)+[A-Z]\w*/.exec(name)?.[0] ?? name;
}

function archiveRoots(runtime: Runtime): string[] {
  const { home, env } = runtime;
  const caches = [join(home, ".m2", "repository"), join(home, ".gradle", "caches")];
  const all = [...sourceRoots(runtime), ...caches, cacheFolder(runtime), env.JAVA_HOME];
  return [...new Set(all.filter(Boolean).map(realPath))];
}

/** One walk finds both the archives and the sources of a project with several modules. */
function findSources(runtime: Runtime, source: string) {
  const project = runtime.gitRoot ?? runtime.cwd;
  const endings = MODULE_FOLDERS.map((folder) => `/${folder}/${source}`);
  const inModules: string[] = [];
  const archives: string[] = [];
  for (const root of archiveRoots(runtime)) {
    for (const { name, relative } of walk(root)) {
      if (ARCHIVE.test(name)) archives.push(below(root, relative));
      else if (isInside(project, root) && endings.some((ending) => relative.endsWith(ending))) {
        inModules.push(below(root, relative));
      }
    }
  }
  return { inModules, archives: distinctFiles(archives) };
}

/** Working copies first, then those from archives. With `fetch`, Maven is the last resort. */
export async function findJavaClass(runtime: Runtime, name: string, fetch: boolean) {
  const className = outerClass(name);
  const source = `${className.replaceAll(".", "/")}.java`;
  const direct = sourceRoots(runtime)
    .flatMap((root) => SOURCE_FOLDERS.map((folder) => join(root, folder, source)));
  // `notes.txt` has the form of a class name too, and is not worth opening every archive for.
  if (!/\.[A-Z][^.]*$/.test(className)) return distinctFiles(direct);

  const { inModules, archives } = findSources(runtime, source);
  const unpacked = archives.flatMap((archive) => unpackSource(runtime, archive, source) ?? []);
  const found = distinctFiles([...direct, ...inModules, ...unpacked]);
  if (found.length > 0 || !fetch) return found;
  const { fetchSource } = await import("./maven.ts");
  return [await fetchSource(runtime, className, source)];
}
