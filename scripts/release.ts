// Compiles the executable for every system, or for the targets named, into dist/release.
import { messageOf } from "../runtime/errors.ts";
import { ensureFolder, remove } from "../runtime/files/store.ts";
import { join } from "../runtime/path.ts";
import { bundle } from "./build/bundle.ts";
import { compile } from "./build/compile.ts";
import { BUNDLE, DIST, ROOT } from "./build/folders.ts";
import { NOTICES_NAME } from "./build/notices.ts";

const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];

const RELEASE = join(DIST, "release");

async function checksumLine(name: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", Deno.readFileSync(join(RELEASE, name)));
  return `${new Uint8Array(digest).toHex()}  ${name}\n`;
}

remove(RELEASE);
ensureFolder(RELEASE);
await bundle();

const checksums: string[] = [];
for (const target of Deno.args.length > 0 ? Deno.args : TARGETS) {
  const name = `dashboard-${target}${target.includes("windows") ? ".exe" : ""}`;
  try {
    await compile(join(RELEASE, name), { target });
  } catch (error) {
    console.error(`Cannot compile for ${target}, which needs Deno's denort for that system.`);
    console.error(messageOf(error));
    Deno.exit(1);
  }
  checksums.push(await checksumLine(name));
  console.log(`Compiled ${name}`);
}
Deno.writeTextFileSync(join(RELEASE, "SHA256SUMS"), checksums.join(""));
Deno.copyFileSync(join(ROOT, "LICENSE"), join(RELEASE, "LICENSE"));
Deno.copyFileSync(join(BUNDLE, NOTICES_NAME), join(RELEASE, NOTICES_NAME));
