// Files that ship with the code: views, shell scripts, Perl. The build copies each to the same
// relative path in the bundle, so they are named by their path in the repository.
import { exists, isFolder, listFolder } from "../files/read.ts";
import { writeFile } from "../files/store.ts";
import { userCacheFolder } from "../layers/home.ts";
import { fromFileUrl, join } from "../path.ts";

export const IS_BUNDLED = !import.meta.url.endsWith(".ts");

/** The root of the bundle, or of the repository when we run from source. */
function top(): URL {
  return new URL(IS_BUNDLED ? "../" : "../../", import.meta.url);
}

let topFolder: string | undefined;

/** A path that this process can read. Give other programs `assetPath` instead. */
export function shippedPath(name: string): string {
  return join(topFolder ??= fromFileUrl(top()), name);
}

export function readAsset(name: string): string {
  return Deno.readTextFileSync(shippedPath(name));
}

let knownBuildId: string | undefined;

/** A name that changes with the content of the bundle. */
export function buildId(): string {
  return knownBuildId ??= IS_BUNDLED ? readAsset("build-id") : "source";
}

function copyOut(name: string, target: string): void {
  if (isFolder(shippedPath(name))) {
    for (const child of listFolder(shippedPath(name))) {
      copyOut(join(name, child), join(target, child));
    }
  } else if (!exists(target)) {
    writeFile(target, Deno.readFileSync(shippedPath(name)));
  }
}

/** A path that other programs can read. The compiled form first copies the asset out of itself. */
export function assetPath(name: string): string {
  if (!Deno.build.standalone) return shippedPath(name);
  const cache = userCacheFolder(Deno.env.toObject());
  const target = join(cache, `assets-${buildId()}`, name);
  copyOut(name, target);
  return target;
}

/** Where a module that is started rather than imported is: `main.ts`, or a `NAME.worker.ts`. */
export function entryModuleUrl(source: string): URL {
  if (!IS_BUNDLED) return new URL(source, top());
  const name = source.split("/").at(-1)!.replace(/\.ts$/, ".js");
  return new URL(`code/${name}`, top());
}
