import { PROFILE_FILES, QUERY_FILES } from "../../core/sql/files.ts";
import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";

export default command({
  summary: "Run SQL on a connection profile, a database URL or a SQLite file",
  description: "With no arguments it lists the profiles, which the SQL workspace edits. " +
    "Rows go to standard output, as a table on a terminal and as JSON in a pipe; " +
    "all else goes to standard error.",
  args: {
    profile: {
      help: "A profile's name, a SQLite file, a database URL, or DATABASE_URL for that variable",
      optional: true,
      complete: (
        runtime,
      ) => [...PROFILE_FILES.names(runtime), ...runtime.env.DATABASE_URL ? ["DATABASE_URL"] : []],
    },
    query: { help: "One or more statements; standard input if left out", optional: true },
  },
  flags: {
    output: { ...outputFlag, choices: ["table", "json", "csv"] },
    exact: { help: "Write CSV with no guard against formulas, and empty text quoted, unlike null" },
    saved: {
      help: "Run this saved query",
      value: "NAME",
      complete: (runtime) => QUERY_FILES.names(runtime),
    },
    limit: { help: "Print at most this many rows of each result", value: "ROWS", integer: true },
    timeout: {
      help: "Stop after this long, in place of the profile's timeout; 0 for never",
      value: "SECONDS",
      integer: true,
    },
    "read-only": { help: "Have the database refuse changes, whatever the profile says" },
  },
  examples: [
    "dashboard sql shop 'SELECT * FROM orders LIMIT 5'",
    "dashboard sql shop --saved 'late orders' -o csv > late.csv",
    "dashboard sql DATABASE_URL 'SELECT count(*) FROM orders'",
    "dashboard sql ./app.db < migration.sql",
  ],
  needs: ["run", "net"],
  usesEnvValues: true,
  async run({ args, flags }, { runtime }) {
    const { printProfiles, runQuery } = await import("../sql/run.ts");
    if (args.profile === undefined) return printProfiles(runtime, flags.output);
    return await runQuery(runtime, args.profile, args.query, flags);
  },
});
