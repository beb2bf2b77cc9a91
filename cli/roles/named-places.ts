// Tells the Perl library the named folders and files. Unlike `dashboard paths` it runs no hook and
// no `.env.pl`, which could print into the answer, or be the very code that is asking.
import { namedFiles } from "../../core/navigate/named-files.ts";
import { aliases, builtInRoots } from "../../runtime/layers/named-paths.ts";
import { inheritedRuntime } from "../../runtime/load.ts";
import { printJson } from "../frame/output.ts";

export default async function printNamedPlaces(): Promise<void> {
  const runtime = await inheritedRuntime();
  const folders = { ...builtInRoots(runtime), ...aliases(runtime, "path_aliases") };
  printJson({ folders, files: namedFiles(runtime) });
}
