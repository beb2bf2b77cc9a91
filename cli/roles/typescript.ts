// Runs a user's .ts command, hook or handler, so that nothing else needs to be installed.
import { registerHooks } from "node:module";
import { transform } from "sucrase";
import { messageOf } from "../../runtime/errors.ts";
import { realPath } from "../../runtime/files.ts";
import { fromFileUrl, toFileUrl } from "../../runtime/path.ts";
import { readText } from "../../runtime/text.ts";
import { warn } from "../frame/output.ts";

function stripTypes(url: string, isMain: boolean): string {
  const filePath = fromFileUrl(new URL(url));
  const source = (readText(filePath) ?? "").replace(/^#!/, "//");
  const options = { filePath, disableESTransforms: true };
  const { code } = transform(source, { ...options, transforms: ["typescript"] });
  // On the first line, so that line numbers in errors stay true.
  return isMain ? `import.meta.main = true;${code}` : code;
}

export default async function runTypeScript([file, ...args]: string[]): Promise<void> {
  const mainUrl = toFileUrl(realPath(file)).href;
  registerHooks({
    load(url, context, nextLoad) {
      if (!url.startsWith("file:") || !url.endsWith(".ts")) return nextLoad(url, context);
      return { format: "module", source: stripTypes(url, url === mainUrl), shortCircuit: true };
    },
  });
  Object.defineProperty(Deno, "args", { value: args });
  try {
    await import(mainUrl);
  } catch (error) {
    warn(error instanceof Error && error.stack ? error.stack : messageOf(error));
    Deno.exit(1);
  }
}
