import { printLine } from "../../cli/frame/output.ts";
import { formatTable, Styled } from "../../cli/frame/table.ts";

/** One measured result. */
export interface Figure {
  work: string;
  /** The measurement with its unit, and what it was compared with. */
  result: string;
  target?: { text: string; met: boolean };
}

/** A time as a multiple of another that was taken in the same run. */
export function ratioFigure(
  work: string,
  milliseconds: number,
  baseline: { name: string; milliseconds: number },
  most?: number,
): Figure {
  const ratio = milliseconds / baseline.milliseconds;
  const compared = `${baseline.name} (${baseline.milliseconds.toFixed(1)} ms)`;
  return {
    work,
    result: `${milliseconds.toFixed(1)} ms = ${ratio.toFixed(2)} × ${compared}`,
    target: most === undefined ? undefined : { text: `${most} ×`, met: ratio <= most },
  };
}

export function printFigures(suite: string, figures: Figure[]): void {
  const rows = figures.map(({ work, result, target }) => {
    const verdict = target?.met ? new Styled("green", "met") : new Styled("red", "MISSED");
    return [work, result, target?.text ?? "", target ? verdict : ""];
  });
  printLine(`${formatTable({ head: [suite, "Result", "Target", ""], rows })}\n`);
}

export function atMost(
  work: string,
  value: number,
  most: number,
  unit: string,
  digits = 0,
): Figure {
  const target = { text: `${most} ${unit}`, met: value <= most };
  return { work, result: `${value.toFixed(digits)} ${unit}`, target };
}
