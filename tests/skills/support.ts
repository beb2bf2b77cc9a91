import { listFolder } from "../../runtime/files/read.ts";
import type { Home } from "../support/home.ts";

const TOOLS = "sudo apt-get apk dnf brew winget npx python cpanm make docker".split(" ");

/** Commits a release of `src/NAME`, whose `say` prints its name and version. Gives its URL. */
export async function release(
  home: Home,
  name: string,
  version: string,
  files: Record<string, string> = {},
) {
  home.write(`src/${name}/.env`, `VERSION=${version}\n`);
  home.writeExecutable(`src/${name}/cli/say`, `#!/bin/sh\necho ${name} ${version}\n`);
  for (const [path, text] of Object.entries(files)) {
    if (text.startsWith("#!")) home.writeExecutable(`src/${name}/${path}`, text);
    else home.write(`src/${name}/${path}`, text);
  }
  return `file://${await home.commitAll(`src/${name}`)}`;
}

export function fakeTool(home: Home, name: string, body: string) {
  home.writeExecutable(`${home.bin}/${name}`, `#!/bin/sh\n${body}\n`);
}

/** Stand-ins that only note their arguments. Gives a reader of the calls, each without `sudo`. */
export function fakePackageManagers(home: Home) {
  home.write("calls", "");
  const note = `{ printf '%s\\t' "\${0##*/}" "$@"; echo; } >>"$HOME/calls"`;
  for (const tool of TOOLS) fakeTool(home, tool, note);
  for (const query of ["dpkg-query", "rpm"]) fakeTool(home, query, "exit 1");
  return () =>
    home.read("calls").split("\n").filter(Boolean)
      .map((line) => line.replace(/^sudo\t/, "").split("\t").slice(0, -1));
}

export function install(home: Home, ...words: string[]) {
  return home.json(["skills", "install", "-o", "json", ...words]);
}

/** Everything in the home layer's skills folder, hidden entries too. */
export function installed(home: Home) {
  return listFolder(home.at("DD/skills"));
}
