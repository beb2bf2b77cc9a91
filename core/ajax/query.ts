/** Leaves only what is safe anywhere: in a URL, in a quoted script string and in an attribute. */
export function percentEscape(text: string): string {
  return encodeURIComponent(text.toWellFormed())
    .replace(/[!'()*]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Values that are not text are written as JSON; undefined ones are left out. */
export function formatQuery(pairs: [string, unknown][]): string {
  return pairs.filter(([, value]) => value !== undefined).map(([name, value]) => {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return `${percentEscape(name)}=${percentEscape(text)}`;
  }).join("&");
}
