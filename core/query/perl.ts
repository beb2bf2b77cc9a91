import { UserError } from "../../runtime/errors.ts";
import { assetPath } from "../../runtime/executable/assets.ts";
import { perlProgram } from "../../runtime/programs/perl.ts";
import { runProgram } from "../../runtime/programs/run.ts";
import type { Runtime } from "../../runtime/types.ts";
import { formatExactJson, parseExactJson } from "./exact-json.ts";

/** Whether a single value is still a list, because the expression is of the kind that gives one. */
function givesList(expression: string): boolean {
  return /\b(?:sort|map|grep|keys|values)\b/.test(expression) &&
    !/\bjoin\b|^\s*scalar\b/.test(expression);
}

/** The value of a Perl expression for each document, and whatever the expression printed. */
export async function evaluatePerl(expression: string, documents: unknown[], runtime: Runtime) {
  const script = assetPath("core/query/expression.pl");
  const program = perlProgram([script], runtime.env, "This expression", "write it in JavaScript");
  const input = formatExactJson({ expression, documents }, { indent: 0 });
  const options = { ...program, cwd: runtime.cwd, input, captureLimit: Infinity };
  const { code, stdout, stderr } = await runProgram(options);
  if (code !== 0 || !stdout) {
    throw new UserError(
      `Cannot evaluate the Perl expression: ${stderr.trim() || "it ended perl"}`,
      "It was taken for Perl because it has ->, @$d, %$d, @{ or %{.",
    );
  }
  const lists = parseExactJson(stdout) as unknown[][];
  const values = lists.map((list) => list.length === 1 && !givesList(expression) ? list[0] : list);
  return { values, printed: stderr };
}
