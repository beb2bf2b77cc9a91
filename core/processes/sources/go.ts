import { quoteForSh } from "../../../runtime/programs/shell.ts";
import type { Folder } from "../../manifests/folder.ts";
import { instructionsOf, subcommandIn } from "./instructions.ts";
import { type Found, likeliest, program, tossUp } from "./source.ts";

const SERVER =
  /gin-gonic|labstack\/echo|gofiber|go-chi|gorilla\/|httprouter|pocketbase|beego|\/grpc|"net\/http"/;
const SERVER_PACKAGE = /^(?:(?:web|http)?server|handlers?|router|routes)$/;
const OTHER_PLACES = ["app", "src", "server", "main", "cli", "api"];
const MAX_FILES = 12;

function sourceOf(folder: Folder): string {
  const files = folder.names.filter((name) => /(?<!_test)\.go$/.test(name));
  return folder.text("main.go", ...files.filter((it) => it !== "main.go").slice(0, MAX_FILES));
}

function isProgram(folder: Folder): boolean {
  return /^package main\b/m.test(
    sourceOf(folder).replace(/^\/\/go:build ignore[^]*?^package main/gm, ""),
  );
}

/** A program made with Cobra or the like keeps each of its commands in a file of that name. */
function subcommandOf(folder: Folder, main: Folder): string | undefined {
  const places = [
    main,
    main.below("cmd"),
    ...["cmd", "internal/cmd", "pkg/cmd"].map((it) => folder.below(it)),
  ];
  if (folder.text("go.mod").includes("pocketbase/pocketbase")) return "serve";
  return subcommandIn(folder, "go") ??
    ["serve", "server", "web"].find((name) =>
      places.some((place) =>
        new RegExp(`(?:Use|Name): +"${name}\\b`).test(place.text(`${name}.go`))
      )
    );
}

export function fromGo(folder: Folder): Found | null {
  if (!folder.has("go.mod")) return null;
  const manifest = folder.text("go.mod");
  const cmd = folder.below("cmd");
  const main = [folder, cmd].find(isProgram);
  const places = cmd.children.length > 0 ? cmd.children : [
    ...["app", "bin"].flatMap((it) => folder.below(it).children),
    ...OTHER_PLACES.map((it) => folder.below(it)),
  ];
  const programs = main ? [main] : places.filter(isProgram);
  const module = /^module\s+\S*?([^/\s]+)(?:\/v\d+)?\s*$/m.exec(manifest)?.[1] ?? "";
  const pages = programs.length > 1 ? instructionsOf(folder).match(/\bgo run .*/g) ?? [] : [];
  const told = programs.filter((it) =>
    pages.some((line) => line.split(/[\s/`]/).includes(it.name)) && SERVER.test(sourceOf(it))
  );
  const names = likeliest((told.length > 0 ? told : programs).map(({ name }) => name), [
    module,
    folder.name,
  ]);
  const chosen = programs.filter(({ name }) => names.includes(name));
  const commands = chosen.map((it) => {
    const path = it === folder ? "." : quoteForSh(`./${it.from(folder)}`);
    return `go run ${path} ${subcommandOf(folder, it) ?? ""}`.trim();
  });
  if (commands.length !== 1) return commands.length > 1 ? tossUp(folder, commands) : null;
  const isServer = SERVER.test(manifest + sourceOf(chosen[0])) ||
    folder.below("internal").names.some((name) => SERVER_PACKAGE.test(name));
  return program(folder, "go.mod", commands[0], isServer);
}
