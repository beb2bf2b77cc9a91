// `env list` and `env explain`.
import { type Mask, maskEverything, secretMask } from "../../core/envcheck/mask.ts";
import { explainVariable, loadedVariables, type Setting } from "../../core/envcheck/origins.ts";
import { findSchema } from "../../core/envcheck/schema.ts";
import { envWarnings } from "../../runtime/env/warnings.ts";
import { explainOrThrow } from "../../runtime/errors.ts";
import { collapseHome } from "../../runtime/path.ts";
import { shortened } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printable, warn } from "../frame/output.ts";
import { type Format, report } from "../frame/report.ts";
import { Styled } from "../frame/table.ts";

const MAX_VALUE_WIDTH = 60;

async function maskFor(runtime: Runtime): Promise<Mask> {
  try {
    return secretMask(runtime, (await findSchema(runtime))?.variables ?? []);
  } catch (error) {
    const explanation = explainOrThrow(error);
    warn(`${explanation}\nUntil then every value is masked, since a schema says which are secret.`);
    return maskEverything;
  }
}

function placeOf({ file, line }: Setting, { home }: Runtime): string {
  if (file === null) return "your environment";
  const path = collapseHome(file, home);
  return line === null ? path : `${path}:${line}`;
}

function valueCell({ value, file }: Setting, widest = Infinity): unknown {
  if (value === null) return new Styled("dim", file === null ? "(not set)" : "(deleted)");
  if (value === "") return new Styled("dim", "(empty)");
  return shortened(value.replaceAll("\n", "\\n"), widest);
}

export async function listVariables(runtime: Runtime, format: Format = "table"): Promise<void> {
  envWarnings(runtime).forEach((warning) => warn(printable(warning)));
  const variables = loadedVariables(runtime, await maskFor(runtime));
  report(variables, format, () => ({
    head: ["Name", "Value", "From", "Overrode"],
    rows: variables.map((variable) => [
      variable.name,
      valueCell(variable, MAX_VALUE_WIDTH),
      placeOf(variable, runtime),
      new Styled("dim", variable.overrode.map((lost) => placeOf(lost, runtime)).join(", ")),
    ]),
    empty: runtime.envErrors.length + runtime.leftOut.length > 0
      ? "Nothing is loaded, since a file is left out."
      : "No env file sets anything here. Write NAME=value lines in a .env file.",
  }));
}

export async function showOrigin(runtime: Runtime, name: string, format: Format = "table") {
  envWarnings(runtime).forEach((warning) => warn(printable(warning)));
  const origin = explainVariable(runtime, name, await maskFor(runtime));
  const row = (state: Styled, setting: Setting) => [
    state,
    valueCell(setting),
    placeOf(setting, runtime),
  ];
  report(origin, format, () => ({
    head: [name, "Value", "From"],
    rows: [
      row(new Styled("green", "in effect"), origin),
      ...origin.overrode.map((lost) => row(new Styled("dim", "overridden"), lost)),
    ],
  }));
}
