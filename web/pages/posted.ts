// What a POST brings to a page: form fields, JSON or uploads.
import { storeRequest } from "../../core/ajax/request.ts";
import { TempFiles } from "../../core/ajax/temp-files.ts";
import type { PageRequest } from "../../core/pages/variables.ts";
import type { WebContext } from "../context.ts";
import type { Content } from "../request/body.ts";

/** Uploads are temporary files for as long as `render` takes. */
export async function withPosted(
  c: WebContext,
  request: PageRequest,
  { body, fields, files = [] }: Content,
  render: (request: PageRequest) => Promise<string>,
): Promise<string> {
  using temp = new TempFiles(c.get("runtime").env);
  const head = { method: c.req.method, contentType: c.req.header("Content-Type") ?? "" };
  const params = { ...request.params, ...fields };
  const onlyFiles = { ...head, params, htmx: null, controls: {}, body: null, files };
  const { uploads } = await storeRequest(onlyFiles, temp);
  const posted = { ...head, uploads, body: body ? new TextDecoder().decode(body) : null };
  return await render({ ...request, params, posted });
}
