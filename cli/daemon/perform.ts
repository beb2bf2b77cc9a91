import type * as v from "valibot";
import type { Operation } from "../../core/control/operation.ts";
import type { Runtime } from "../../runtime/types.ts";

/** Performs an operation for the user at the terminal. Its code is loaded only now. */
export async function performHere<Schema extends v.GenericSchema, Output>(
  operation: Operation<Schema, Output>,
  input: v.InferInput<Schema>,
  runtime: Runtime,
): Promise<Output> {
  const [{ perform }, { socketLink }] = await Promise.all([
    import("../../core/control/operation.ts"),
    import("./client.ts"),
  ]);
  return await perform(operation, input, { runtime, link: socketLink, caller: "terminal" });
}
