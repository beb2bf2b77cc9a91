import { toBytes } from "../../runtime/text/decode.ts";
import { type AjaxCall, runHandler } from "./run.ts";
import type { Singletons } from "./singletons.ts";

/** How much output may wait for a slow client before the handler is held back. */
const BUFFERED_BYTES = 64 << 10;

/** A stream whose writers wait for its reader, until `end` is called or the reader leaves. */
class OutputStream {
  readonly stream: ReadableStream<Uint8Array>;
  private readonly ending = new AbortController();
  private controller!: ReadableStreamDefaultController<Uint8Array>;
  private room?: PromiseWithResolvers<void>;
  private isCancelled = false;

  constructor() {
    this.stream = new ReadableStream<Uint8Array>({
      start: (controller) => void (this.controller = controller),
      pull: () => this.makeRoom(),
      cancel: () => {
        this.isCancelled = true;
        this.end();
      },
    }, { highWaterMark: BUFFERED_BYTES, size: (chunk) => chunk.length });
  }

  get signal(): AbortSignal {
    return this.ending.signal;
  }

  readonly send = async (chunk: Uint8Array): Promise<void> => {
    if (this.signal.aborted || chunk.length === 0) return;
    this.controller.enqueue(chunk);
    if (this.controller.desiredSize! <= 0) await (this.room ??= Promise.withResolvers()).promise;
  };

  readonly end = (): void => {
    this.ending.abort();
    this.makeRoom();
  };

  close(): void {
    if (!this.isCancelled) this.controller.close();
  }

  private makeRoom(): void {
    this.room?.resolve();
    this.room = undefined;
  }
}

/** A handler's output as it is written. `describe` gives the message if it cannot start. */
export function streamHandler(
  call: AjaxCall,
  singletons: Singletons,
  describe: (error: unknown) => string,
): ReadableStream<Uint8Array> {
  const output = new OutputStream();
  call.signal.addEventListener("abort", output.end);
  if (call.signal.aborted) output.end();
  const { singleton } = call.request.controls;
  const run = () => runHandler({ ...call, signal: output.signal }, output.send);
  (singleton ? singletons.run(singleton, output.end, run) : run())
    .catch((error) => output.send(toBytes(`${describe(error)}\n`)))
    .finally(() => output.close());
  return output.stream;
}
