import { HTTPException } from "hono/http-exception";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { explain, UserError } from "../runtime/errors.ts";
import type { WebContext } from "./context.ts";
import { renderLayout } from "./layout/layout.ts";
import { renderView } from "./layout/views.ts";

const TITLES: Record<number, string> = {
  400: "That request cannot be used",
  403: "Not allowed",
  404: "Nothing here",
  413: "Too large",
};

function classify(error: unknown): { status: ContentfulStatusCode; message: string } {
  if (error instanceof HTTPException) return { status: error.status, message: error.message };
  if (error instanceof Deno.errors.BadResource || error instanceof Deno.errors.Http) {
    return { status: 400, message: "The request was cut short." };
  }
  const message = explain(error) ?? "Something went wrong. See: dashboard log web";
  return { status: error instanceof UserError ? 400 : 500, message };
}

/** The status and the message for an error. Every 500 is logged with its stack. */
export function describeFailure(c: WebContext, error: unknown) {
  const failure = classify(error);
  if (failure.status === 500) {
    c.env.service.log(`${c.req.method} ${c.req.path}: ${Deno.inspect(error)}`);
  }
  return failure;
}

export function answerFailure(error: unknown, c: WebContext): Response {
  const { status, message } = describeFailure(c, error);
  if (!c.get("visitor")) return c.text("The request cannot be answered.\n", status);
  const wantsDocument = !c.get("htmx") && c.req.header("Accept")?.includes("text/html");
  if (!wantsDocument) return c.text(`${message}\n`, status);
  const title = TITLES[status] ?? "That did not work";
  const body = renderView("layout/error", { status, title, message });
  return c.html(renderLayout(c, { title, body }), status);
}
