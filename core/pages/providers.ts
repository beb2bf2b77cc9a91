// Pages that come from config, not from files.
import type { Config } from "../../runtime/config/schema.ts";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import type { Runtime } from "../../runtime/types.ts";
import { named, type Page, pageFromJson } from "./page.ts";

function builtInProviders(runtime: Runtime): JsonObject[] {
  return [
    {
      id: "system-status",
      title: "System Status",
      description: "Where this runtime keeps its files.",
      body: "Home: [% home | html %]",
      state: { home: runtime.home },
      actions: [{ id: "paths", label: "Show paths", builtin: "paths.list" }],
    },
    {
      id: "project-context",
      title: "Project Context",
      description: "The repository that this runtime was started in.",
      body: "Project: [% (current_project_root || 'none') | html %]",
      state: { current_project_root: runtime.gitRoot },
      actions: [{ id: "state", label: "Show state", builtin: "page.state" }],
    },
  ];
}

/** By id; one in config replaces a built-in of the same id. */
export function providerPages(runtime: Runtime, config: Config): Map<string, Page> {
  const pages = new Map<string, Page>();
  for (const provider of [...builtInProviders(runtime), ...config.providers ?? []]) {
    const page = pageFromJson(isObject(provider.page) ? provider.page : provider);
    const id = typeof provider.id === "string" ? provider.id : page.id;
    if (!id) continue;
    if (!provider.title && !provider.page) page.bookmark.title = id;
    pages.set(id, named(page, id));
  }
  return pages;
}
