import * as v from "valibot";
import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { nearestNames } from "../../runtime/text/suggest.ts";
import type { Runtime } from "../../runtime/types.ts";
import * as links from "../links/mod.ts";
import { operation } from "./operation.ts";

const namesIn = (runtime: Runtime) => links.listLinks(loadConfig(runtime)).map(({ name }) => name);

export const addLink = operation({
  input: v.object({ name: v.string(), url: v.string(), group: v.nullable(v.string()) }),
  access: { page: "helper" },
  run(link, { runtime, caller }) {
    // The terminal says how to get a replaced link back, and the page has no place for that.
    if (caller === "page" && namesIn(runtime).includes(link.name)) {
      const cause = `There is a link "${link.name}" already.`;
      throw new UserError(cause, "Choose another name, or remove that one first.");
    }
    return links.addLink(runtime, link);
  },
});

export const removeLink = operation({
  input: v.object({ name: v.string() }),
  access: { page: "helper" },
  run({ name }, { runtime }) {
    if (links.removeLink(runtime, name)) return;
    const known = namesIn(runtime);
    if (known.includes(name)) {
      const nextStep = 'Run "dashboard link remove" in that layer\'s folder, such as your home.';
      throw new UserError(`The link "${name}" comes from another layer.`, nextStep);
    }
    const [nearest] = nearestNames(name, known);
    const nextStep = nearest
      ? `Did you mean ${nearest}?`
      : "See the links with: dashboard link list";
    throw new UserError(`There is no link "${name}".`, nextStep);
  },
});
