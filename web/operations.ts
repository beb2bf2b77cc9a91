// A route that performs an operation. The operation says who may use it.
import type * as v from "valibot";
import { NotAllowedError, type Operation, perform } from "../core/control/operation.ts";
import type { Runtime } from "../runtime/types.ts";
import type { WebContext } from "./context.ts";
import { isPlainForm } from "./request/parameters.ts";
import { refusal, type Route } from "./route.ts";

interface Call<Input> {
  input: Input;
  /** Where to act; by default in the service's own folder. */
  runtime?: Runtime;
  /** Where a browser that posted a plain form goes next. */
  back: string;
}

export function operationRoute<Schema extends v.GenericSchema>(
  path: string,
  operation: Operation<Schema>,
  read: (c: WebContext) => Promise<Call<v.InferInput<Schema>>>,
): Route {
  async function handle(c: WebContext): Promise<Response> {
    const { input, runtime = c.get("runtime"), back } = await read(c);
    const { link } = c.env.service;
    await perform(operation, input, { runtime, link, caller: "page" }).catch((error) => {
      throw error instanceof NotAllowedError ? refusal(403, error.message) : error;
    });
    await c.env.service.refresher.invalidate();
    return isPlainForm(c) ? c.redirect(back, 303) : c.body(null, 204);
  }
  return { methods: ["POST"], path, access: operation.access.page ?? "admin", handle };
}
