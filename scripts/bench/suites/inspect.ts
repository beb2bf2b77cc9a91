import { NO_DOWNLOADS } from "../../../core/inspect/scan.ts";
import { fromFileUrl, join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { Home } from "../../../tests/support/home.ts";
import { type Figure, ratioFigure } from "../figures.ts";
import { timeCommands } from "../timing.ts";

/** The command line keeps no cache, so each run is a whole scan. */
export default async function inspectSuite(): Promise<Figure[]> {
  await using home = new Home();
  home.write("shop/package.json", '{ "engines": { "node": ">=18" } }');
  home.write("shop/pyproject.toml", '[project]\nrequires-python = ">=3.9"\n');
  await home.commitAll("shop");

  // Some tools would otherwise download a release when envinfo asks for their version.
  Object.assign(home.env, NO_DOWNLOADS);
  const node = findProgram("node", home.env);
  const runner = node ? [node] : [Deno.execPath(), "run", "-A"];
  const envinfo = fromFileUrl(new URL("cli.js", import.meta.resolve("envinfo")));
  const [theirs, ours] = timeCommands(home, [
    [...runner, envinfo, "--system", "--binaries", "--languages"],
    [join(home.bin, "dashboard"), "inspect"],
  ], { rounds: 11, warmUps: 1, cwd: "shop" });
  return [ratioFigure("A standard scan", ours, { name: "envinfo", milliseconds: theirs }, 1)];
}
