// One folder of a project, as its files describe it. Each is listed once and read once.
import { readUserObject } from "../../runtime/config/user-json.ts";
import { isFile, MAX_TEXT_MB, readBytes, statOrNull } from "../../runtime/files/read.ts";
import { readStoredJson } from "../../runtime/files/store.ts";
import { readEntries } from "../../runtime/files/walk.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import { basename, isInside, join, relative, sep } from "../../runtime/path.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";

const INSTALLED_OR_BUILT = /^(?:\.|(?:node_modules|vendor|venv|env|target|dist|build|deps)$)/;

const MAX_PLAIN_BYTES = 1 << 16;

export class Folder {
  readonly name: string;
  /** The root of the workspace that it was found as a member of. */
  workspace?: Folder;
  private listing?: Map<string, Deno.DirEntry>;
  private sortedNames?: string[];
  private readonly objects = new Map<string, JsonObject>();
  private readonly folders = new Map<string, Folder>();

  /** The project's root has no `parent`. */
  constructor(readonly path: string, readonly parent?: Folder) {
    this.name = basename(path);
  }

  /** This folder and those above it, up to the project's root. */
  get upwards(): Folder[] {
    return [this, ...this.parent?.upwards ?? []];
  }

  get root(): Folder {
    return this.parent?.root ?? this;
  }

  get names(): readonly string[] {
    return this.sortedNames ??= [...this.entries.keys()].sort();
  }

  /** The subfolders that may hold the project's own code. */
  get children(): Folder[] {
    return this.names
      .filter((name) => this.entries.get(name)!.isDirectory && !INSTALLED_OR_BUILT.test(name))
      .map((name) => this.child(name));
  }

  private get entries(): Map<string, Deno.DirEntry> {
    return this.listing ??= new Map(
      readEntries(this.path).map((entry) => [entry.name, entry]),
    );
  }

  below(path: string): Folder {
    return path.split("/").reduce((folder: Folder, name) => folder.child(name), this);
  }

  private child(name: string): Folder {
    if (name === "" || name === ".") return this;
    if (!this.folders.has(name)) this.folders.set(name, new Folder(join(this.path, name), this));
    return this.folders.get(name)!;
  }

  /** The way here from another folder, with forward slashes. */
  from(other: Folder): string {
    if (this.parent && this.parent.upwards.includes(other)) {
      return this.parent === other ? this.name : `${this.parent.from(other)}/${this.name}`;
    }
    return relative(other.path, this.path).replaceAll(sep, "/") || ".";
  }

  at(file: string): string {
    return join(this.path, file);
  }

  /** Whether `file`, which may lie in a subfolder, is a regular file. */
  has(file: string): boolean {
    const entry = this.entries.get(file.split("/")[0]);
    return entry !== undefined && (entry.isFile ? entry.name === file : isFile(this.at(file)));
  }

  first(...files: string[]): string | undefined {
    return files.find((file) => this.has(file));
  }

  /** The text of those that exist, to be searched. */
  text(...files: string[]): string {
    return files.filter((file) => this.has(file)).map((file) => readLossyText(this.at(file)))
      .join("\n");
  }

  json(file: string): JsonObject {
    if (!this.objects.has(file)) {
      // Of a workspace's hundreds of folders only this file is wanted, so they are not listed.
      const isAbsent = this.listing && !this.listing.has(file);
      this.objects.set(file, isAbsent ? {} : readManifest(this.at(file)));
    }
    return this.objects.get(file)!;
  }

  /** A YAML or TOML file. */
  document(file: string): Promise<unknown> {
    return readDocument(this.at(file));
  }
}

/** Nearly all are plain JSON, which is read in half the time without the checks for mistakes. */
function readManifest(path: string): JsonObject {
  const info = statOrNull(path);
  if (!info?.isFile) return {};
  const plain = info.size < MAX_PLAIN_BYTES && readStoredJson(path);
  return isObject(plain) ? plain : readUserObject(path);
}

export async function readDocument(path: string): Promise<unknown> {
  const { openSource, readDocuments } = await import("../query/read.ts");
  const format = path.endsWith(".toml") ? "toml" : "yaml";
  const source = openSource(format, { name: path, bytes: readBytes(path, MAX_TEXT_MB) });
  // Compose and Task let a closing bracket stand as far left as its key, which YAML does not.
  const text = format === "yaml" ? source.text.replace(/^ +[\]}],? *$/gm, "  $&") : source.text;
  return (await readDocuments(format, { ...source, text }))[0];
}

/** Its root is the checkout's. With no checkout, that is the folder just below the home folder. */
export function currentFolder({ cwd, home }: Pick<Runtime, "cwd" | "home">): Folder {
  const checkout = findCheckout(cwd);
  const belowHome = () => join(home, relative(home, cwd).split(sep)[0]);
  const root = checkout && checkout !== home
    ? checkout
    : cwd !== home && isInside(home, cwd)
    ? belowHome()
    : cwd;
  return new Folder(root).below(relative(root, cwd).replaceAll(sep, "/"));
}
