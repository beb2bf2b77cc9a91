// The one module that knows which library handles paths.
import { posix, win32 } from "path-unified";

const flavour = Deno.build.os === "windows" ? win32 : posix;

export const { basename, delimiter, dirname, extname, isAbsolute, normalize, sep } = flavour;

const NEEDS_NORMALIZING = /^$|\/\/|\/$|(?:^|\/)\.\.?(?:\/|$)/;

/** The library looks at every character, which adds up over a prompt's hundred paths. */
export function join(...parts: string[]): string {
  const joined = parts.join("/");
  const isDone = flavour === posix && parts[0] !== "" && !NEEDS_NORMALIZING.test(joined);
  return isDone ? joined : flavour.join(...parts);
}

/** `path` as an absolute path. The absolute `base` is required: the library cannot ask for it. */
export function resolve(base: string, ...paths: string[]): string {
  return flavour.resolve(base, ...paths);
}

/** The way from one absolute path to another. */
export function relative(from: string, to: string): string {
  return flavour.relative(from, to);
}

/** Whether `path` is `folder` or lies below it. Compares text, so pass real paths. */
export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** `folder`, its parent, and so on up to the root. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** Expands a leading `~`, `$HOME` or `${HOME}`. */
export function expandHome(path: string, home: string): string {
  return path.replace(/^(?:~|\$HOME|\$\{HOME\})(?=$|[\\/])/, () => home);
}

/** Writes a path inside the home folder with a leading `~`. */
export function collapseHome(path: string, home: string): string {
  return isInside(home, path) ? `~${path.slice(home.length)}` : path;
}

/** Whether `name` can only ever name an entry directly inside a folder. */
export function isPlainName(name: string): boolean {
  return name !== "" && name !== "." && name !== ".." && !/[\\/\0]/.test(name);
}

export function fromFileUrl(url: URL, os = Deno.build.os): string {
  const path = decodeURIComponent(url.pathname);
  if (os !== "windows") return path;
  return win32.normalize(url.hostname ? `//${url.hostname}${path}` : path.slice(1));
}

export function toFileUrl(path: string, os = Deno.build.os): URL {
  // `\\?\` only lifts the limit on a path's length, and `\\server` becomes the URL's host.
  const slashed = os === "windows"
    ? path.replaceAll("\\", "/").replace(/^\/\/(\?\/(UNC\/)?)?/, "")
    : path;
  const segments = slashed.split("/").map((segment) => encodeURIComponent(segment));
  const joined = segments.join("/").replace(/^([A-Za-z])%3A/, "/$1:");
  return new URL(`file://${joined}`);
}
