// An answer that tells of its progress: a line of JSON for each step, then the result with no line end.
import { messageOf } from "../../runtime/errors.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import type { WebContext } from "../context.ts";

/** Work that ends without telling of any progress is answered, or refused, in the usual way. */
export async function withProgress(
  c: WebContext,
  work: (tell: (progress: object) => void) => Promise<object>,
): Promise<Response> {
  const { readable, writable } = new TransformStream<Uint8Array>();
  const writer = writable.getWriter();
  // The client may have left.
  const write = (text: string) => writer.write(toBytes(text)).catch(() => {});
  const started = Promise.withResolvers<null>();
  const working = work((progress) => {
    write(`${JSON.stringify(progress)}\n`);
    started.resolve(null);
  });
  const result = await Promise.race([started.promise, working]);
  if (result) return c.json(result);
  working.catch((error) => ({ failure: messageOf(error) }))
    .then((last) => write(JSON.stringify(last)))
    .then(() => writer.close()).catch(() => {});
  return c.body(readable, 200, { "Content-Type": "application/x-ndjson" });
}
