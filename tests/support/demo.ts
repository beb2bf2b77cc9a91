// Serving `fixtures/demo`, whose collectors replay made-up results.
import { join } from "../../runtime/path.ts";
import { filesBelow } from "../../scripts/build/folders.ts";
import { FIXTURES, type Home } from "./home.ts";

const DEMO = join(FIXTURES, "demo");

/** Copies the demo into a home, adds the starter pages, and gives the service's address. */
export async function serveDemo(home: Home): Promise<string> {
  for (const file of filesBelow(DEMO)) {
    home.write(`DD/${file}`, Deno.readFileSync(join(DEMO, file)));
  }
  await home.output(["init"]);
  return await home.serve();
}
