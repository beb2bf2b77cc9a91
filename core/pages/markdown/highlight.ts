import hljs from "highlight.js/lib/common";
import dockerfile from "highlight.js/lib/languages/dockerfile";

/** Longer code is shown without colours, as the service would stall on it. */
const MAX_CODE_LENGTH = 50_000;

hljs.registerLanguage("dockerfile", dockerfile);

/** HTML, or null for a language that is not known. */
export function highlight(code: string, language: string): string | null {
  if (code.length > MAX_CODE_LENGTH || !hljs.getLanguage(language)) return null;
  return hljs.highlight(code, { language, ignoreIllegals: true }).value;
}
