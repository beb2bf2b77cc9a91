// Addresses that belong to a project.
import { gitOutput } from "../../runtime/git/command.ts";
import { toFileUrl } from "../../runtime/path.ts";
import type { Env } from "../../runtime/types.ts";

/** The editors that register a URL scheme, by the name of their program. */
const EDITORS: [program: RegExp, name: string, scheme: string][] = [
  [/\bcode-insiders\b/, "VS Code Insiders", "vscode-insiders"],
  [/\bcodium\b/, "VSCodium", "vscodium"],
  [/\bcursor\b/, "Cursor", "cursor"],
  [/\bwindsurf\b/, "Windsurf", "windsurf"],
  [/\bzed(itor)?\b/, "Zed", "zed"],
];

/** The path of a project's view. */
export function projectUrl(path: string): string {
  return `/system/project?${new URLSearchParams({ path })}`;
}

/** The web page of a remote, without its credentials. Null for a folder or an unknown transport. */
export function remoteWebUrl(remote: string): string | null {
  const scpLike = remote.match(/^(?:[^/@]+@)?([\w.-]{2,}):(?![/:])(.+)/);
  const url = URL.parse(scpLike ? `ssh://${scpLike[1]}/${scpLike[2]}` : remote);
  if (!url?.hostname || !["http:", "https:", "ssh:", "git:"].includes(url.protocol)) return null;
  const origin = url.protocol.startsWith("http") ? url.origin : `https://${url.hostname}`;
  return origin + url.pathname.replace(/(\.git)?\/?$/, "");
}

/** The web page of `origin`, or else of the first remote. */
export async function remotePage(path: string, env: Env): Promise<string | null> {
  const output = await gitOutput(path, ["config", "--get-regexp", "^remote\\..*\\.url$"], env);
  const remotes = output?.split("\n") ?? [];
  const chosen = remotes.find((line) => line.startsWith("remote.origin.url ")) ?? remotes[0];
  return chosen ? remoteWebUrl(chosen.slice(chosen.indexOf(" ") + 1)) : null;
}

/** A link that opens the folder in the user's editor, or in VS Code if theirs takes no links. */
export function editorLink(path: string, env: Env): { name: string; href: string } {
  const setting = env.VISUAL || env.EDITOR || "";
  const [, name, scheme] = EDITORS.find(([program]) => program.test(setting)) ??
    [null, "VS Code", "vscode"];
  return { name, href: `${scheme}://file${toFileUrl(path).pathname}` };
}
