import { join } from "../../../runtime/path.ts";
import { Home } from "../../../tests/support/home.ts";
import { type Figure, ratioFigure } from "../figures.ts";
import { throughputFigures } from "../load.ts";
import { median, timeCommands } from "../timing.ts";

const PAGE = [
  "TITLE: Harbour",
  "STASH: boats => ['Tern', 'Skua', 'Auk']",
  "HTML: <h1>[% title %]</h1>[% FOREACH boat IN stash.boats %]<li>[% boat | html %]</li>[% END %]",
].join("\n---\n");

/** Ten times the pages may cost ten times as much, and a little more for sorting them. */
const LINEAR = 12;

async function throughput(executable?: string): Promise<Figure[]> {
  await using home = new Home(executable);
  home.write("DD/dashboards/harbour", PAGE);
  home.write("DD/dashboards/anchor", `${PAGE}⚓`);
  const collector = { command: "true", interval: 3600, indicator: { icon: "Q" } };
  const collectors = Array.from({ length: 20 }, (_, n) => ({ name: `check${n}`, ...collector }));
  home.writeConfig({ collectors });
  const url = await home.serve();
  return await throughputFigures([
    {
      work: "A template page, 20 indicators",
      url: `${url}/app/harbour`,
      expected: "<li>Auk</li>",
    },
    { work: "The same with text beyond Latin-1", url: `${url}/app/anchor`, expected: "⚓" },
    { work: "/system/status", url: `${url}/system/status`, expected: "check19" },
  ]);
}

async function timeRequest(url: string): Promise<number> {
  const samples: number[] = [];
  while (samples.length < 11) {
    const start = performance.now();
    const response = await fetch(url);
    await response.arrayBuffer();
    if (!response.ok) throw new Error(`${url} answered ${response.status}`);
    samples.push(performance.now() - start);
  }
  return median(samples);
}

async function costsWith(count: number): Promise<Record<string, number>> {
  await using home = new Home();
  for (let n = 0; n < count; n++) home.write(`DD/dashboards/page${n}`, PAGE);
  const url = await home.serve();
  const [list] = timeCommands(home, [[join(home.bin, "dashboard"), "page", "list"]], { rounds: 7 });
  return {
    "page list": list,
    "The overview": await timeRequest(`${url}/system/overview`),
    "One page": await timeRequest(`${url}/app/page7`),
  };
}

async function growth(): Promise<Figure[]> {
  const [few, many] = [await costsWith(1000), await costsWith(10_000)];
  return Object.keys(few).map((work) => {
    const baseline = { name: "1,000 pages", milliseconds: few[work] };
    return ratioFigure(`${work} with 10,000 pages`, many[work], baseline, LINEAR);
  });
}

export const onPeer = throughput;

export default async function webSuite(): Promise<Figure[]> {
  return [...await throughput(), ...await growth()];
}
