// Times dist/dashboard. Each file in bench/suites is a suite; name some to run those alone.
import arg from "arg";
import { listFolder } from "../runtime/files.ts";
import { basename, fromFileUrl } from "../runtime/path.ts";
import { printFigures, type Suite } from "./bench/figures.ts";

const SUITES = new URL("bench/suites/", import.meta.url);

const { _: chosen } = arg({}, { argv: Deno.args });
const available = listFolder(fromFileUrl(SUITES)).map((file) => basename(file, ".ts"));
const unknown = chosen.filter((name) => !available.includes(name));
if (unknown.length > 0) {
  console.error(`No suite named ${unknown.join(", ")}. The suites are: ${available.join(", ")}.`);
  Deno.exit(2);
}

for (const name of chosen.length > 0 ? chosen : available) {
  const suite: { default: Suite } = await import(new URL(`${name}.ts`, SUITES).href);
  printFigures(name, await suite.default());
}
