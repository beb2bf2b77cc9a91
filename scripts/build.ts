// Writes dist/dashboard: compiled where Deno's `denort` is to be had, else self-unpacking.
import { join } from "../runtime/path.ts";
import { bundle } from "./build/bundle.ts";
import { canCompile, compile } from "./build/compile.ts";
import { DIST } from "./build/folders.ts";
import { pack } from "./build/pack.ts";

const output = join(DIST, Deno.build.os === "windows" ? "dashboard.exe" : "dashboard");
const buildId = await bundle();

if (!Deno.args.includes("--packed") && await canCompile()) {
  await compile(output);
  console.error(`Compiled ${output}`);
} else {
  await pack(output, buildId);
  const reason = Deno.args.includes("--packed") ? "as asked" : "denort cannot be downloaded";
  console.error(`Packed ${output} with this Deno (${reason}).`);
}
