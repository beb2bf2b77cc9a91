import type { WebContext } from "./context.ts";
import { isObject, type JsonObject } from "../runtime/json.ts";
import { refusal } from "./route.ts";

/** The object that a request holds. The parser's complaint is dropped, as it quotes the body. */
export async function jsonBody(c: WebContext): Promise<JsonObject> {
  const body: unknown = await c.req.json().catch(() => null);
  if (isObject(body)) return body;
  throw refusal(400, "The request must hold a JSON object.");
}
