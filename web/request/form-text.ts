/** Starts with a name and `=`, and is one line. JSON, XML and binary data never look like that. */
const FORM = /^[^\s\p{Cc}=&"{<[][^\s\p{Cc}=&]*=\P{Cc}*(?:\r?\n)?$/u;

/** The text of a URL-encoded body under another label, as htmx, jQuery and `fetch` can send it. */
export function mislabelledForm(body: string): string | null {
  return FORM.test(body) ? body.trimEnd() : null;
}
