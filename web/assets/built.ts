// The scripts and styles that esbuild makes of the `NAME.entry.ts` and `NAME.entry.css` files.
import { Cache } from "../../runtime/cache.ts";
import { IS_BUNDLED, shippedPath } from "../../runtime/executable/assets.ts";
import { runProgram } from "../../runtime/programs/run.ts";

const texts = new Cache<string>({ maxEntries: 20 });

export function browserAssetPath(name: string): string {
  return shippedPath(IS_BUNDLED ? `public/${name}` : `dist/.cache/public/${name}`);
}

export function readBrowserAsset(name: string): string {
  return texts.remember(name, () => Deno.readTextFileSync(browserAssetPath(name)));
}

/** Call this before rendering HTML. The executable holds its assets; from source, this builds them. */
export async function prepareBrowserAssets(): Promise<void> {
  if (IS_BUNDLED) return;
  const argv = [Deno.execPath(), "run", "-A", "scripts/build/browser.ts", browserAssetPath("")];
  const { code, stderr } = await runProgram({
    argv,
    cwd: shippedPath(""),
    env: Deno.env.toObject(),
  });
  if (code !== 0) throw new Error(`Cannot build the browser's scripts and styles:\n${stderr}`);
}
