// Listing and saving pages.
import { loadConfig } from "../../runtime/config/load.ts";
import type { Config } from "../../runtime/config/schema.ts";
import { UserError } from "../../runtime/errors.ts";
import { exists, isFile, isFolder } from "../../runtime/files/read.ts";
import { saveKeepingVersion } from "../../runtime/files/versions.ts";
import { listFiles } from "../../runtime/files/walk.ts";
import { pageFolders, writablePagePath } from "../../runtime/layers/locations.ts";
import { enabledSkillTree, type Skill, skillPageFolders } from "../../runtime/layers/skills.ts";
import { join } from "../../runtime/path.ts";
import { compareText } from "../../runtime/text/compare.ts";
import { readText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { parseBookmark } from "./bookmark.ts";
import { passesLink } from "./page-files.ts";
import { pageUrl } from "./page.ts";
import { providerPages } from "./providers.ts";

export interface PageEntry {
  id: string;
  title: string;
  icon: string;
  url: string;
  /** The dotted name of the skill that it belongs to. */
  skill?: string;
  /** It comes from config, not from a file. */
  provider?: true;
}

/** Handlers and assets live beside the pages, and can be many and large. */
const NOT_PAGES = new Set(["ajax", "public"]);

function mayHoldPage(relative: string, { name, isDirectory }: Deno.DirEntry): boolean {
  return !name.startsWith(".") && !(isDirectory && NOT_PAGES.has(relative));
}

function entriesIn(folders: string[], skill?: Skill): PageEntry[] {
  const deepest = new Map<string, string>();
  for (const folder of folders) {
    for (const name of listFiles(folder, { wanted: mayHoldPage })) {
      deepest.set(name, join(folder, name));
    }
  }
  return [...deepest].flatMap(([name, path]) => {
    const bookmark = parseBookmark(readText(path) ?? "")?.bookmark;
    if (!bookmark) return [];
    const id = [...skill?.names ?? [], ...skill && name === "index" ? [] : [name]].join("/");
    const { title, icon } = bookmark;
    return { id, title, icon, url: pageUrl(id), ...skill && { skill: skill.names.join(".") } };
  });
}

function configOrNone(runtime: Runtime): Config {
  try {
    return loadConfig(runtime);
  } catch {
    // The pages in files are still worth listing; the config's error is shown elsewhere.
    return {};
  }
}

/** Saved pages, providers and skills' pages, by id. */
export function listPages(runtime: Runtime, config = configOrNone(runtime)): PageEntry[] {
  const ofSkills = enabledSkillTree(runtime).flatMap((skill) =>
    entriesIn(skillPageFolders(skill), skill)
  );
  const providers = [...providerPages(runtime, config)].map(([id, { bookmark }]): PageEntry => {
    return { id, title: bookmark.title, icon: "", url: pageUrl(id), provider: true };
  });
  const all = [...ofSkills, ...providers, ...entriesIn(pageFolders(runtime))];
  const byId = new Map(all.map((entry) => [entry.id, entry]));
  return [...byId.values()].sort((a, b) => compareText(a.id, b.id));
}

function assertWritable(folder: string, id: string): void {
  const segments = id.split("/");
  segments.forEach((_, index) => {
    const name = segments.slice(0, index + 1).join("/");
    const path = join(folder, name);
    const refuse = (reason: string) => {
      throw new UserError(`Cannot save the page "${id}": ${path} ${reason}.`, "Use another id.");
    };
    if (exists(path) && passesLink(folder, name)) refuse("is a symbolic link");
    if (name === id ? isFolder(path) : isFile(path)) refuse("is in the way");
  });
}

function assertReachable(id: string): void {
  const [, other, view] = /^(.+)\/(edit|source)$/.exec(id) ?? [];
  if (!view) return;
  throw new UserError(
    `Cannot save the page "${id}": /app/${id} is the ${view} view of the page "${other}".`,
    "Use another id.",
  );
}

/** Writes a page's text to the deepest layer, and returns the path. */
export function savePageText(runtime: Runtime, id: string, text: string): string {
  assertWritable(writablePagePath(runtime), id);
  const path = writablePagePath(runtime, id);
  if (!isFile(path)) assertReachable(id);
  saveKeepingVersion(runtime, path, text);
  return path;
}
