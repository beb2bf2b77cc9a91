// `config/routes.json` gives pages, handlers and assets paths of the user's choosing.
import { readUserObject } from "../../runtime/config/user-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import { configFolders } from "../../runtime/layers/locations.ts";
import { enabledSkillTree, inEveryCopy, type Skill } from "../../runtime/layers/skills.ts";
import { join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";

export interface CustomRoute {
  path: string;
  /** The built-in URL that answers, such as `/ajax/SKILL/FILE`. */
  to: string;
  /** For an Ajax target: the type when the request names none. */
  type?: string;
  skill?: Skill;
}

const KINDS = ["app", "ajax", "js", "css", "others"];
const TARGET = new RegExp(`^/(${KINDS.join("|")})/(.+)$`);

/** `{"version": 1, "ajax": {"x": {"path": "/v1/x", "aliases": [], "type": "json"}}}` */
function olderEntries(content: JsonObject): [string, unknown][] {
  return KINDS.flatMap((kind) => {
    const targets = Object.entries(isObject(content[kind]) ? content[kind] : {});
    return targets.flatMap(([name, entry]) => {
      const { path, aliases, type } = isObject(entry) ? entry : { path: entry } as JsonObject;
      const paths = [path, ...Array.isArray(aliases) ? aliases : []];
      return paths.map((each): [string, unknown] => [`${each}`, { to: `/${kind}/${name}`, type }]);
    });
  });
}

function routesIn(file: string, skill?: Skill): CustomRoute[] {
  const content = readUserObject(file);
  const flat = Object.entries(content).filter(([key]) => key !== "version" && !KINDS.includes(key));
  return [...flat, ...olderEntries(content)].map(([path, entry]) => {
    const { to, type } = isObject(entry) ? entry : { to: entry, type: undefined };
    const target = typeof to === "string" ? TARGET.exec(to) : null;
    if (!path.startsWith("/") || !target) {
      throw new UserError(
        `Cannot use the route "${path}" in ${file}.`,
        `A path starts with /, and leads to one under /${KINDS.join(", /")}.`,
      );
    }
    const [, kind, name] = target;
    const ajaxType = typeof type === "string" ? type : "json";
    const url = `/${[kind, ...skill?.names ?? [], name].join("/")}`;
    return { path, to: url, type: kind === "ajax" ? ajaxType : undefined, skill };
  });
}

export function skillRoutes(skill: Skill): CustomRoute[] {
  const files = inEveryCopy(skill, "config", "routes.json").toReversed();
  return files.flatMap((file) => routesIn(file, skill));
}

/** In the order that they are tried: the layers' from the deepest up, then the skills'. */
export function customRoutes(runtime: Runtime): CustomRoute[] {
  const ofLayers = configFolders(runtime).toReversed()
    .flatMap((folder) => routesIn(join(folder, "routes.json")));
  return [...ofLayers, ...enabledSkillTree(runtime).flatMap(skillRoutes)];
}
