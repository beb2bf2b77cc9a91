// A JavaScript project's package manager and workspace.
import { dig, textsAt } from "../../runtime/json.ts";
import type { Folder } from "./folder.ts";

export const NODE_LOCKS: Record<string, string> = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

export const DENO_FILES = ["deno.json", "deno.jsonc"];
const PNPM_WORKSPACE = "pnpm-workspace.yaml";
const MANAGER_CALL = /\b(?:npm|pnpm|yarn|bun)(?= (?:run|dev|start)\b)/g;
const MAX_WORKSPACE_DEPTH = 3;

/** Today's pnpm refuses that of version 8 or earlier, unless the project has pinned its pnpm. */
export function hasOldPnpmLock(folder: Folder): boolean {
  return !folder.json("package.json").packageManager &&
    /^lockfileVersion: '?[1-8]\b/.test(folder.text("pnpm-lock.yaml"));
}

/** Of two lock files, one has been left behind. */
function lockedManagerOf(folder: Folder): string | undefined {
  const locked = Object.keys(NODE_LOCKS).filter((it) => folder.has(it)).map((it) => NODE_LOCKS[it]);
  if (locked.length < 2) return locked[0];
  const told = folder.text("README.md").match(MANAGER_CALL)?.find((it) => locked.includes(it));
  return told ?? locked[hasOldPnpmLock(folder) ? 1 : 0];
}

/** In a workspace, the root says which one it is. */
export function packageManagerOf(folder: Folder): string {
  for (const place of (folder.workspace ?? folder).upwards) {
    const manifest = place.json("package.json");
    const named = manifest.packageManager ?? dig(manifest, "devEngines", "packageManager", "name");
    const declared = /^(npm|pnpm|yarn|bun)\b/.exec(String(named))?.[1];
    const manager = declared ?? lockedManagerOf(place);
    if (manager) return manager;
    if (place.has(PNPM_WORKSPACE)) return "pnpm";
  }
  // With no lock file, its scripts may still count on one.
  const scripts = Object.values(dig(folder.json("package.json"), "scripts") ?? {}).join("\n");
  const called = new Set(scripts.match(/(?<=^|&& )(?:npm|pnpm|yarn|bun)(?= )/gm));
  return called.size === 1 ? [...called][0] : "npm";
}

/** Shell text that starts a program that one of its packages has installed. */
export function packageProgram(folder: Folder, program: string): string {
  const manager = packageManagerOf(folder);
  return `${
    { npm: "npx --no --", pnpm: "pnpm exec", bun: "bun run" }[manager] ?? manager
  } ${program}`;
}

/** Loading the YAML parser takes a sixth of a whole `up --dry-run`, so the usual list does without. */
async function pnpmPatterns(folder: Folder): Promise<string[]> {
  const list = /^packages:\n((?: *- +["']?[!\w./*@-]+["']?\n)+)\n*(?![\s#-])/m
    .exec(`${folder.text(PNPM_WORKSPACE)}\n`)?.[1];
  return list?.match(/(?<=- +["']?)[^\s"']+/g) ??
    textsAt(await folder.document(PNPM_WORKSPACE), "packages");
}

async function workspacePatterns(folder: Folder): Promise<string[]> {
  const manifest = folder.json("package.json");
  return [
    ...folder.has(PNPM_WORKSPACE) ? await pnpmPatterns(folder) : [],
    ...textsAt(manifest, "workspaces"),
    ...textsAt(manifest, "workspaces", "packages"),
    ...DENO_FILES.flatMap((file) => textsAt(folder.json(file), "workspace")),
  ];
}

function matching(folder: Folder, [part, ...rest]: string[], depth = 0): Folder[] {
  if (part === undefined) return [folder];
  if (part === "..") return [];
  if (!part.includes("*")) return matching(folder.below(part), rest);
  if (part === "**") {
    const inner = depth < MAX_WORKSPACE_DEPTH && !(depth > 0 && folder.has("package.json"));
    const deeper = inner ? folder.children : [];
    return [
      ...matching(folder, rest),
      ...deeper.flatMap((child) => matching(child, [part, ...rest], depth + 1)),
    ];
  }
  const [start, end] = [part.slice(0, part.indexOf("*")), part.slice(part.lastIndexOf("*") + 1)];
  return folder.children.filter(({ name }) => name.startsWith(start) && name.endsWith(end))
    .flatMap((child) => matching(child, rest));
}

/** The folders that a workspace's root names. Some may hold no package. */
export async function workspaceFolders(folder: Folder): Promise<Folder[]> {
  const folders = new Set<Folder>();
  for (const pattern of await workspacePatterns(folder)) {
    for (const match of matching(folder, pattern.replace(/^!/, "").split("/"))) {
      if (pattern.startsWith("!")) folders.delete(match);
      else if (match !== folder) folders.add(match);
    }
  }
  for (const member of folders) member.workspace = folder;
  return [...folders];
}
