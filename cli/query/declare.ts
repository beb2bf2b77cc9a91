// What the seven query commands share.
import type { FormatName } from "../../core/query/read.ts";
import { type Command, command, type Flag } from "../frame/command.ts";

const DESCRIPTION = `The first argument that is a file is the input; with none, stdin is read.
The rest is the query: a path such as a.b[0] or a["x.y"], or an expression over $d,
the whole document, in JavaScript (or Perl, if it has ->, @$d, %$d, @{ or %{).
A scalar prints bare and a structure as JSON.`;

const SHARED_FLAGS = {
  output: {
    help: "Convert the result",
    value: "FORMAT",
    choices: ["json", "yaml", "toml", "csv"],
    aliases: ["-o"],
  },
  compact: { help: "Print each result on one line", aliases: ["-c"] },
  encoding: {
    help: "The input's encoding, such as shift_jis, in place of detection",
    value: "NAME",
  },
} as const;

interface QueryCommand {
  summary: string;
  examples: string[];
  /** Flags of this format alone. Each is named after one of its `ReadOptions`. */
  flags?: Record<string, Flag>;
}

export function queryCommand(format: FormatName, own: QueryCommand): Command {
  return command({
    ...own,
    description: DESCRIPTION,
    args: {
      query: { help: "The query and the file, in either order", optional: true, many: true },
    },
    flags: { ...own.flags, ...SHARED_FLAGS },
    needs: ["run"],
    async run({ args, flags: { output, compact, ...options } }, { runtime }) {
      const { runQuery } = await import("./run.ts");
      const style = { format: output, compact };
      return await runQuery({ format, words: args.query, options, style }, runtime);
    },
  });
}
