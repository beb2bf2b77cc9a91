// Streamed queries take as much memory for 500 MB as for 50 MB.
import { join } from "../../../runtime/path.ts";
import { Home } from "../../../tests/support/home.ts";
import type { Figure } from "../figures.ts";
import { canMeasureMemory, measureRun } from "../memory.ts";
import { CSV_HEADER, csvRow, order } from "../orders.ts";

const [SMALL_MB, LARGE_MB] = [50, 500];
/** The same memory, with room for the garbage collector. */
const MAX_GROWTH = 1.2;
const RECORDS_IN_BLOCK = 10_000;

interface Input {
  header: string;
  record(id: number): string;
  /** The arguments of each query, without the file. */
  queries: Record<string, string[]>;
}

const INPUTS: Input[] = [{
  header: "",
  record: (id) => `${JSON.stringify(order(id))}\n`,
  queries: { "A path in JSON Lines": ["jq", "address.zip"] },
}, {
  header: CSV_HEADER,
  record: csvRow,
  queries: {
    "CSV to CSV": ["csvq", "-o", "csv"],
    "CSV to JSON Lines": ["csvq", "--header", "-o", "jsonl"],
  },
}];

function writeInput(home: Home, { header, record }: Input, megabytes: number): string {
  const file = home.write(`${megabytes}.txt`, header);
  for (let first = 0; Deno.statSync(file).size < megabytes * 1e6; first += RECORDS_IN_BLOCK) {
    const records = Array.from({ length: RECORDS_IN_BLOCK }, (_, index) => record(first + index));
    Deno.writeTextFileSync(file, records.join(""), { append: true });
  }
  return file;
}

function growthFigure(home: Home, name: string, args: string[], files: string[]): Figure {
  const argv = [join(home.bin, "dashboard"), ...args];
  const [small, large] = files.map((file) => measureRun(home, [...argv, file]));
  const growth = large.megabytes / small.megabytes;
  const compared = `${small.megabytes.toFixed(0)} MB for ${SMALL_MB} MB`;
  const memory = `${large.megabytes.toFixed(0)} MB = ${growth.toFixed(2)} × ${compared}`;
  return {
    work: `${name}: memory for ${LARGE_MB} MB`,
    result: `${memory}; ${large.seconds.toFixed(1)} s`,
    target: { text: `${MAX_GROWTH} ×`, met: growth <= MAX_GROWTH },
  };
}

export default async function streamSuite(): Promise<Figure[]> {
  await using home = new Home();
  if (!canMeasureMemory(home)) return [{ work: "Streaming", result: "GNU time is not installed" }];
  // The first run compiles the program, which takes memory of its own.
  await home.output(["jq"], { input: "1" });
  return INPUTS.flatMap((input) => {
    const files = [SMALL_MB, LARGE_MB].map((megabytes) => writeInput(home, input, megabytes));
    const queries = Object.entries(input.queries);
    return queries.map(([name, args]) => growthFigure(home, name, args, files));
  });
}
