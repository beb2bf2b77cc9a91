import { TrieRouter } from "hono/router/trie-router";
import { isReservedPath } from "../core/pages/reserved-paths.ts";
import { ROUTES } from "./routes.ts";

/** Whether a built-in route matches `path`, by any method. */
export function isBuiltInPath(path: string): boolean {
  const router = new TrieRouter<true>();
  for (const route of ROUTES.filter((each) => each.path !== "*")) {
    router.add("ALL", route.path, true);
    if (!isReservedPath(route.path)) router.add("ALL", `/system${route.path}`, true);
  }
  return router.match("GET", path)[0].length > 0;
}
