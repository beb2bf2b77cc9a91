import * as v from "valibot";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import type { WebContext } from "../context.ts";
import { refusal } from "../route.ts";
import { checkJsonLimits } from "./body.ts";

/** The object that a request holds. The parser's complaint is dropped, as it quotes the body. */
export async function jsonBody(c: WebContext): Promise<JsonObject> {
  checkJsonLimits(await c.req.text());
  const body: unknown = await c.req.json().catch(() => null);
  if (isObject(body)) return body;
  throw refusal(400, "The request must hold a JSON object.");
}

/** The refusal names the field but not its value. */
export async function bodyOf<Shape extends v.GenericSchema>(c: WebContext, shape: Shape) {
  const parsed = v.safeParse(shape, await jsonBody(c));
  if (parsed.success) return parsed.output;
  throw refusal(400, `"${v.getDotPath(parsed.issues[0])}" is missing or cannot be used.`);
}
