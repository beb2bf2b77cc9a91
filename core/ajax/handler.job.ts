import { toFileUrl } from "../../runtime/path.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import { untilIdle, untilSettled } from "../script-host/inside/event-loop.ts";
import type { JobContext } from "../script-host/jobs.ts";
import { BlockScope } from "../script-host/typescript/block.ts";
import { reportFailure } from "../script-host/typescript/failure.ts";
import type { HandlerRequest } from "./request.ts";

interface HandlerInput {
  /** The module to run; with `code`, only the place where imports start. */
  file: string;
  /** A token's code. */
  code?: string;
  request: HandlerRequest;
}

export default async function runHandler(
  input: HandlerInput,
  context: JobContext,
): Promise<number> {
  const { file, code, request: { params, htmx, method, contentType, bodyFile, uploads } } = input;
  const body = bodyFile && readLossyText(bodyFile, { encoding: "utf-8", keepLineEnds: true });
  const request = { method, contentType, body, uploads };
  context.beginUserCode(file, { params, htmx, request });
  try {
    await untilSettled(() => {
      if (code === undefined) return import(toFileUrl(file).href);
      return new BlockScope().run({ name: "token", source: code });
    });
    await untilIdle();
    return 0;
  } catch (error) {
    // On stdout, so that it follows what was printed before it.
    return reportFailure(error, context.write, 1);
  }
}
