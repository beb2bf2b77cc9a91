import { untilIdle, untilSettled } from "../script-host/inside/event-loop.ts";
import type { JobContext } from "../script-host/jobs.ts";
import { BlockScope } from "../script-host/typescript/block.ts";
import { reportFailure } from "../script-host/typescript/failure.ts";

const FAILED_STATUS = 255;

/** A status has eight bits, as a command's would. */
function asStatus(value: number): number {
  return value >= 0 && value <= FAILED_STATUS ? value : FAILED_STATUS;
}

/** Runs a collector's code, and gives its exit status. */
export default async function runCollector(
  { code, name, importsFrom }: { code: string; name: string; importsFrom: string },
  context: JobContext,
): Promise<number> {
  context.beginUserCode(importsFrom);
  try {
    const value = await untilSettled(() => new BlockScope().run({ name, source: code }));
    if (Number.isInteger(value)) return asStatus(value as number);
    await untilIdle();
    return Deno.exitCode;
  } catch (error) {
    return reportFailure(error, context.writeError, FAILED_STATUS);
  }
}
