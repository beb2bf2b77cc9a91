import { escapeHtml } from "../../../runtime/text/escape.ts";

/** Markup, which `html` does not escape again. It is plain text to everything else. */
export class Html {
  constructor(private readonly markup: string) {}

  toString(): string {
    return this.markup;
  }

  toJSON(): string {
    return this.markup;
  }

  [Symbol.for("Deno.customInspect")](): string {
    return this.markup;
  }
}

function markupOf(value: unknown): string {
  if (value instanceof Html) return value.toString();
  if (Array.isArray(value)) return value.map(markupOf).join("");
  if (value === null || value === undefined || value === false) return "";
  return escapeHtml(String(value));
}

export function html(strings: TemplateStringsArray, ...values: unknown[]): Html {
  return new Html(String.raw({ raw: strings }, ...values.map(markupOf)));
}

export function raw(markup: unknown): Html {
  return new Html(String(markup ?? ""));
}
