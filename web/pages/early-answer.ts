// Deno does not tell of a client that leaves before the answer has begun, if its request had a
// body. So the answer to a slow post begins before the page is ready.
import { within } from "../../runtime/deadline.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import { escapeHtml } from "../../runtime/text/escape.ts";
import type { WebContext } from "../context.ts";
import { describeFailure } from "../failures.ts";

const RENDER_TIMEOUT_MS = 1000;

function streamOf(c: WebContext, html: Promise<string>): ReadableStream<Uint8Array> {
  const orFailure = html.catch((error) => escapeHtml(describeFailure(c, error).message));
  return new ReadableStream({
    async pull(controller) {
      controller.enqueue(toBytes(await orFailure));
      controller.close();
    },
  });
}

/** The page if it is ready soon, else a stream that will hold it. */
export async function pageOrStream(c: WebContext, html: Promise<string>): Promise<BodyInit> {
  return await within({ timeoutMs: RENDER_TIMEOUT_MS }, html) ?? streamOf(c, html);
}
