import assert from "node:assert/strict";
import { renderTemplate, TemplateError } from "../../../core/templates/render.ts";

export function render(source, variables = {}, options = {}) {
  return renderTemplate(source, { name: "page", variables, ...options });
}

export async function assertFails(rendering, message) {
  await assert.rejects(rendering, (error) => {
    assert.ok(error instanceof TemplateError, String(error));
    assert.match(error.message, message);
    return true;
  });
}
