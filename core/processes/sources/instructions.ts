// What a project's own pages tell a developer to run. They only settle a choice between commands
// that its other files give: no command is copied from them.
import type { Folder } from "../../manifests/folder.ts";

const PAGE =
  /^(?:readme|contributing|develop(?:ment|ing|ers?)?|hacking|local[-_]\w+|setup)(?:\.(?:md|rst|adoc|txt))?$/i;

export function instructionsOf(folder: Folder): string {
  return [folder, folder.below("docs"), folder.below(".github")]
    .map((it) => it.text(...it.names.filter((name) => PAGE.test(name)))).join("\n");
}

const NAMED_COMPOSE_FILE =
  /compose\b[^\n&;]{0,80}? (?:-f|--file)[ =](?:\.\/)?(\w[\w./-]*\.ya?ml)(?=[^\n&;]{0,120} up\b)/g;
const FOR_DEVELOPMENT =
  /(?:^|[/._-])(?:dev|development|local|db|database|services|infra|deps|middleware)[/._-]/;

/** A Compose file for development that lies where Compose does not look, such as in `docker/`. */
export function servicesFileOf(folder: Folder): string | undefined {
  const text = `${folder.text("package.json", "Makefile", "justfile")}\n${instructionsOf(folder)}`;
  if (!text.includes("compose")) return;
  const files = Array.from(text.matchAll(NAMED_COMPOSE_FILE), ([, file]) => file);
  return folder.first(
    ...files.filter((it) => FOR_DEVELOPMENT.test(it) && !/test|prod|\.\./.test(it)),
  );
}

/** The word that makes a program serve, where the pages start it with `go run` or `cargo run`. */
export function subcommandIn(folder: Folder, tool: "go" | "cargo"): string | undefined {
  const text = `${instructionsOf(folder.root)}\n${folder.root.text("docs/install.md")}`;
  return new RegExp(
    `\\b${tool} run(?: [-.]\\S*| \\S+\\.go)* (serve|server|start|run|web)(?=[\\s\`]|$)`,
  )
    .exec(text)?.[1];
}
