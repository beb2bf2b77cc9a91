import { join } from "../../../runtime/path.ts";
import { Home } from "../../../tests/support/home.ts";
import { atMost, type Figure, ratioFigure } from "../figures.ts";
import { canMeasureMemory, measureRun } from "../memory.ts";
import { CSV_HEADER, csvRow, order } from "../orders.ts";
import { startUpFigures, timeCommands } from "../timing.ts";

interface Workload {
  command: string;
  file: string;
  records: number;
  text(ids: number[]): string;
  /** A path to a number in the last record, so that nothing can stop early. */
  path(last: number): string;
  /** `probe` succeeds where the rival is installed. */
  rival: { name: string; probe: string[]; argv(last: number): string[]; most: number };
  /** The most memory that the query may take. */
  megabytes?: number;
}

interface Sample {
  file: string;
  argv: string[];
  size: string;
}

const FEW_ROUNDS = { rounds: 5, warmUps: 1 };
const GROWTH = 10;
/** Linear growth, with room for the garbage collector. */
const MAX_GROWTH = 12;

const yamlItem = (id: number) =>
  `  - id: ${id}\n    name: customer ${id}\n    tags: [new, priority]\n`;

const WORKLOADS: Workload[] = [{
  command: "jq",
  file: "orders.json",
  records: 330_000,
  text: (ids) => JSON.stringify({ orders: ids.map(order) }),
  path: (last) => `orders[${last}].total`,
  rival: {
    name: "jq",
    probe: ["jq", "--version"],
    argv: (last) => ["jq", `.orders[${last}].total`],
    most: 0.5,
  },
}, {
  command: "yq",
  file: "orders.yaml",
  records: 80_000,
  text: (ids) => `orders:\n${ids.map(yamlItem).join("")}`,
  path: (last) => `orders[${last}].id`,
  rival: {
    name: "Mike Farah's yq",
    probe: ["sh", "-c", "yq --version | grep -q mikefarah"],
    argv: (last) => ["yq", `.orders[${last}].id`],
    most: 0.6,
  },
  megabytes: 250,
}, {
  command: "csvq",
  file: "orders.csv",
  records: 400_000,
  text: (ids) => CSV_HEADER + ids.map(csvRow).join(""),
  path: (last) => `${last + 1}.3`,
  rival: {
    name: "mlr",
    probe: ["mlr", "--version"],
    argv: () => ["mlr", "--icsv", "--ojson", "tail", "-n", "1"],
    most: 1,
  },
  megabytes: 150,
}];

const SMALL_FILES = {
  jq: '{"a": {"b": 1}}',
  yq: "a:\n  b: 1\n",
  tomq: "[a]\nb = 1\n",
  propq: "a.b=1\n",
  iniq: "[a]\nb=1\n",
  csvq: 'a,b\n1,"x, y"\n',
  xmlq: "<a><b>1</b></a>",
};

function smallFigures(home: Home): Figure[] {
  const runs = Object.entries(SMALL_FILES).map(([command, text]) => {
    const args = [command, command === "csvq" ? "1.1" : "a.b", home.write(`${command}.txt`, text)];
    return { work: `A small ${command} query`, args };
  });
  return startUpFigures(home, runs);
}

function prepare(home: Home, workload: Workload, records: number): Sample {
  const text = workload.text(Array.from({ length: records }, (_, id) => id));
  const file = home.write(`${records}-${workload.file}`, text);
  const argv = [join(home.bin, "dashboard"), workload.command, workload.path(records - 1), file];
  return { file, argv, size: `${(text.length / 1e6).toFixed(1)} MB` };
}

function memoryFigures(home: Home, workload: Workload, small: Sample, large: Sample): Figure[] {
  const work = `${workload.command}: memory for ${large.size}`;
  if (!canMeasureMemory(home)) return [{ work, result: "GNU time is not installed" }];
  const [before, after] = [small, large].map(({ argv }) => measureRun(home, argv).megabytes);
  const growth = {
    work: `${workload.command}: memory at ten times the size`,
    result: `${after.toFixed(0)} MB = ${(after / before).toFixed(2)} × ${before.toFixed(0)} MB`,
    target: { text: `${MAX_GROWTH} ×`, met: after / before <= MAX_GROWTH },
  };
  return workload.megabytes ? [atMost(work, after, workload.megabytes, "MB"), growth] : [growth];
}

async function largeFigures(home: Home, workload: Workload): Promise<Figure[]> {
  const { command, records, rival } = workload;
  const small = prepare(home, workload, records / GROWTH);
  const large = prepare(home, workload, records);
  const rivalArgv = [...rival.argv(records - 1), large.file];
  const { name } = rival;
  const isInstalled = await home.exec(rival.probe).then(({ code }) => code === 0, () => false);
  const rivals = isInstalled ? [rivalArgv] : [];
  const commands = [small.argv, large.argv, ...rivals];
  const [smallTime, largeTime, rivalTime] = timeCommands(home, commands, FEW_ROUNDS);
  const work = `${command}: a path in ${large.size}`;
  const smaller = { name: small.size, milliseconds: smallTime };
  return [
    rivals.length > 0
      ? ratioFigure(work, largeTime, { name, milliseconds: rivalTime }, rival.most)
      : { work, result: `${largeTime.toFixed(1)} ms; ${name} is not installed` },
    ratioFigure(`${command}: time at ten times the size`, largeTime, smaller, MAX_GROWTH),
    ...memoryFigures(home, workload, small, large),
  ];
}

export async function onPeer(executable: string): Promise<Figure[]> {
  await using home = new Home(executable);
  return smallFigures(home);
}

export default async function querySuite(): Promise<Figure[]> {
  await using home = new Home();
  const figures = smallFigures(home);
  for (const workload of WORKLOADS) figures.push(...await largeFigures(home, workload));
  return figures;
}
