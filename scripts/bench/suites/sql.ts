// `dashboard sql` streams millions of rows in little memory, also to a reader that keeps it waiting.
import { join } from "../../../runtime/path.ts";
import { missingFor, PASSWORD, SERVERS, startServer } from "../../../tests/core/sql/servers.ts";
import { Home } from "../../../tests/support/home.ts";
import type { Figure } from "../figures.ts";
import { canMeasureMemory, measureRun } from "../memory.ts";

const ROWS = 5_000_000;
const MAX_MEGABYTES = 150;
const SLOW_READER = join(import.meta.dirname!, "../slow-reader.sh");

const QUERIES = {
  SQLite: `WITH RECURSIVE s(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < ${ROWS})
    SELECT n, 'customer ' || n AS name, n / 4.0 AS total FROM s`,
  PostgreSQL: `SELECT n, 'customer ' || n AS name, n / 4.0 AS total
    FROM generate_series(1, ${ROWS}) AS n`,
  MariaDB:
    `SELECT seq AS n, concat('customer ', seq) AS name, seq / 4 AS total FROM seq_1_to_${ROWS}`,
  MySQL: `WITH RECURSIVE s(k) AS (SELECT 0 UNION ALL SELECT k + 1 FROM s WHERE k < 199)
    SELECT n, concat('customer ', n) AS name, n / 4 AS total
    FROM (SELECT (a.k * 200 + b.k) * 200 + c.k + 1 AS n FROM s a, s b, s c) AS numbers
    WHERE n <= ${ROWS}`,
};

function exportFigures(home: Home, name: string, target: string, query: string): Figure[] {
  return ["csv", "json"].map((format) => {
    const command = [join(home.bin, "dashboard"), "sql", target, query, "-o", format];
    const argv = ["sh", SLOW_READER, `${ROWS}`, ...command, "--timeout", "0"];
    const { megabytes, seconds } = measureRun(home, argv);
    return {
      work: `${name}: 5 million rows as ${format}`,
      result: `${megabytes.toFixed(0)} MB in the largest process; ${seconds.toFixed(1)} s`,
      target: { text: `${MAX_MEGABYTES} MB`, met: megabytes < MAX_MEGABYTES },
    };
  });
}

export default async function sqlSuite(): Promise<Figure[]> {
  await using home = new Home();
  if (!canMeasureMemory(home)) return [{ work: "Exports", result: "GNU time is not installed" }];
  const file = home.write("empty.db", "");
  // The first run compiles the program, which takes memory of its own.
  await home.output(["sql", file, "SELECT 1"]);
  const figures = exportFigures(home, "SQLite", file, QUERIES.SQLite);
  for (const [name, kind] of Object.entries(SERVERS)) {
    if (missingFor(kind).length > 0) {
      figures.push({ work: name, result: "It is not installed" });
      continue;
    }
    await using server = await startServer(kind);
    const { driver, user, host, port, database } = server.settings;
    const url = `${driver}://${user}:${encodeURIComponent(PASSWORD)}@${host}:${port}/${database}`;
    figures.push(...exportFigures(home, name, url, QUERIES[name as keyof typeof QUERIES]));
  }
  return figures;
}
