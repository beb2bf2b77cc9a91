import { compile } from "./compile.ts";
import { Rendering, type RenderOptions } from "./rendering.ts";

export { TemplateError } from "./errors.ts";
export { type CallPerl, type PerlAnswer, type PerlCall, PerlValue } from "./perl-value.ts";
export { compile as checkTemplate };
export type { RunPerl } from "./perl.ts";
export type { RenderOptions };

/**
 * Renders a template in Template Toolkit's language. Output is raw, except for values marked with
 * `fromRequest`.
 *
 * @throws {TemplateError} with the template's name and the line.
 */
export async function renderTemplate(source: string, options: RenderOptions): Promise<string> {
  const name = options.name ?? "input text";
  return await new Rendering({ name, compiled: compile(source, name) }, options).render();
}
