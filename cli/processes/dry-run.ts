// `up --dry-run` and `up --save`: the plan, with nothing started.
import { startingOrder } from "../../core/processes/plan.ts";
import { findDeclared, nothingToStart, warningsOf } from "../../core/processes/sources.ts";
import { resolve } from "../../runtime/path.ts";
import { listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printable, printJson, printLine, warn } from "../frame/output.ts";
import type { Format } from "../frame/report.ts";
import { formatTable } from "../frame/table.ts";

export async function showPlan(
  runtime: Runtime,
  names: string[],
  flags: { "dry-run": boolean; save: boolean; output?: Format },
): Promise<void> {
  const declared = await findDeclared(runtime);
  if (!declared) throw nothingToStart();
  const { folder, specs } = declared;
  const wanted = startingOrder(specs, names).map((name) => specs.find((it) => it.name === name)!);
  const file = flags.save && !flags["dry-run"] &&
    (await import("../../core/processes/save.ts")).saveDeclared(runtime, declared);
  if (flags.output === "json") {
    printJson(wanted.map(({ name, kind, command, cwd, source }) => {
      return { name, kind, command, cwd: resolve(folder, cwd), source };
    }));
  } else {
    const rows = wanted.map((it) => [it.name, it.kind, it.command, it.cwd, it.source]);
    printLine(formatTable({ head: ["Process", "Kind", "Command", "Folder", "From"], rows }));
    const others = specs.filter((it) => !wanted.includes(it)).map(({ name }) => name);
    if (others.length > 0 && names.length === 0) printLine(`Only by name: ${listInWords(others)}.`);
  }
  for (const warning of warningsOf(declared)) warn(printable(warning));
  if (file) warn(printable(`Saved in ${file}.`));
}
