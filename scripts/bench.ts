// Times dist/dashboard. Each file in bench/suites is a suite; name some to run those alone.
// With --peer PATH, another `dashboard` then does the work that any can do.
import arg from "arg";
import { explain, messageOf, UserError } from "../runtime/errors.ts";
import { printFigures } from "./bench/figures.ts";
import { preparePeer } from "./bench/peer.ts";
import { loadSuite, SUITE_NAMES } from "./bench/suite.ts";

function readArguments() {
  try {
    return arg({ "--peer": String }, { argv: Deno.args });
  } catch (error) {
    throw new UserError(messageOf(error), "Usage: deno task bench [--peer PATH] [SUITE]...");
  }
}

async function bench(): Promise<number> {
  const { _: asked, "--peer": peer } = readArguments();
  const unknown = asked.filter((name) => !SUITE_NAMES.includes(name));
  if (unknown.length > 0) {
    const known = `The suites are: ${SUITE_NAMES.join(", ")}.`;
    throw new UserError(`No suite named ${unknown.join(", ")}.`, known);
  }
  const names = asked.length > 0 ? asked : SUITE_NAMES;
  const timePeer = peer === undefined ? undefined : await preparePeer(peer);
  for (const name of names) printFigures(name, await (await loadSuite(name)).default());
  return await timePeer?.(names) ?? 0;
}

try {
  Deno.exit(await bench());
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(explain(error));
  Deno.exit(2);
}
