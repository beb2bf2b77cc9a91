import { join } from "../../../runtime/path.ts";
import { Home, ROOT } from "../../../tests/support/home.ts";
import { type Figure, ratioFigure } from "../figures.ts";
import { median } from "../timing.ts";

const REQUESTS = 200;
const ROUNDS = 3;
const NEWMAN = join(ROOT, "node_modules", "newman", "bin", "newman.js");

function collectionFor(origin: string): string {
  const item = Array.from({ length: REQUESTS }, (_, id) => {
    const exec = [
      'pm.test("The order is found", () => pm.response.to.have.status(200));',
      `pm.test("It has its id", () => pm.expect(pm.response.json().id).to.equal(${id}));`,
    ];
    const event = [{ listen: "test", script: { exec } }];
    return { name: `Order ${id}`, request: `${origin}/orders/${id}`, event };
  });
  return JSON.stringify({ info: { name: "Orders" }, item });
}

export default async function httpSuite(): Promise<Figure[]> {
  await using home = new Home();
  let answered = 0;
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    answered++;
    return Response.json({ id: Number(url.split("/").at(-1)) });
  });
  const file = home.write("orders.json", collectionFor(`http://127.0.0.1:${server.addr.port}`));

  // `timeCommands` blocks, and the server is in this process.
  async function time(argv: string[]): Promise<number> {
    answered = 0;
    const start = performance.now();
    const { code, stderr } = await home.exec(argv);
    if (code === 0 && answered === REQUESTS) return performance.now() - start;
    throw new Error(`${argv.join(" ")} ended with ${code} after ${answered} requests:\n${stderr}`);
  }

  const ours = [join(home.bin, "dashboard"), "http", "run", file, "--scripts", "-o", "table"];
  const newman = ["node", NEWMAN, "run", file];
  await time(ours);
  const [ourTimes, newmanTimes]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ourTimes.push(await time(ours));
    newmanTimes.push(await time(newman));
  }
  const baseline = { name: "newman", milliseconds: median(newmanTimes) };
  const work = `http run, ${REQUESTS} requests with a test script each`;
  return [ratioFigure(work, median(ourTimes), baseline, 0.4)];
}
