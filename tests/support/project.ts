import type { Home } from "./home.ts";

/** Writes a checkout at `app`. An object is written as JSON. */
export function writeProject(home: Home, files: Record<string, string | object>): void {
  home.write("app/.git/HEAD", "ref: refs/heads/main\n");
  for (const [path, content] of Object.entries(files)) {
    const text = typeof content === "string" ? content : JSON.stringify(content);
    home.writeExecutable(`app/${path}`, text);
  }
}

/** A stand-in for a program, which notes each call in `calls` and then runs `script`. */
export function standIn(home: Home, name: string, script = ""): void {
  const note = `echo "${name} $*" >>"${home.at("calls")}"`;
  home.writeExecutable(`${home.bin}/${name}`, `#!/bin/sh\n${note}\n${script}\n`);
}
