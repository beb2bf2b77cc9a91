import { UserError } from "../../runtime/errors.ts";

/** Why a template could not be rendered. The message is plain text, to be escaped for a page. */
export class TemplateError extends UserError {
  override name = "TemplateError";

  constructor(readonly template: string, readonly line: number, readonly reason: string) {
    super(`Template "${template}", line ${line}: ${reason}`);
  }
}

/** A mistake in a template's text, found before the template has a name. */
export class ParseError extends Error {
  constructor(readonly line: number, reason: string) {
    super(reason);
  }
}

/** Valid Template Toolkit that we cannot render. */
export class UnsupportedError extends ParseError {}

/** A limit was exceeded. `TRY` cannot catch it, or a template could go on for ever. */
export class LimitError extends Error {}

/** Work that only Template Toolkit can do, met during a render. `TRY` must not hide that. */
export class UnsupportedWork extends Error {}
