/** JavaScript leaves these alone, although RFC 3986 reserves them. */
export function escapeMarks(text: string): string {
  return text.replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Leaves only what is safe anywhere: in a URL, in a quoted script string and in an attribute. */
export function percentEscape(text: string): string {
  return escapeMarks(encodeURIComponent(text.toWellFormed()));
}
