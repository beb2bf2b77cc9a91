// Reads a request for a handler, whatever the kind of its body.
import type { AjaxRequest } from "../../core/ajax/request.ts";
import type { WebContext } from "../context.ts";
import { readContent } from "../request/body.ts";
import { mergeParameters, type Parameters, queryOf } from "../request/parameters.ts";

/** `asked` holds the parameters of the query and of a URL-encoded body alone. */
export async function readAjaxRequest(
  c: WebContext,
): Promise<{ asked: Parameters; request: AjaxRequest }> {
  const contentType = c.req.header("Content-Type") ?? "";
  const { form = "", fields, body = null, files = [] } = await readContent(c);
  const asked = mergeParameters(queryOf(c), form);
  // These go into the environment as they are, which can hold no NUL.
  const [type, singleton, page] = ["type", "singleton", "page"]
    .map((name) => asked[name]?.replaceAll("\0", ""));
  const params = { ...asked, ...fields };
  const controls = { type, singleton, page };
  const { req: { method }, var: { htmx } } = c;
  return { asked, request: { method, contentType, params, htmx, controls, body, files } };
}
