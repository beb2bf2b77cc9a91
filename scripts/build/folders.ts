import { listFiles } from "../../runtime/files/walk.ts";
import { fromFileUrl, join } from "../../runtime/path.ts";

export const ROOT = fromFileUrl(new URL("../../", import.meta.url));
export const DIST = join(ROOT, "dist");
export const EXECUTABLE = join(DIST, Deno.build.os === "windows" ? "dashboard.exe" : "dashboard");
export const BUNDLE = join(DIST, "bundle");

/** What one build keeps for the next. */
export const BUILD_CACHE = join(DIST, ".cache");

export const SOURCE_FOLDERS = ["cli", "core", "runtime", "skills", "web"];

/** The files below `base/folder`, relative to `base` and with forward slashes. */
export function filesBelow(base: string, folder = ""): string[] {
  return listFiles(join(base, folder)).map((file) => folder ? `${folder}/${file}` : file);
}

export function sourceFiles(): string[] {
  return SOURCE_FOLDERS.flatMap((folder) => filesBelow(ROOT, folder));
}
