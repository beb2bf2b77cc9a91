// Writes dist/dashboard: compiled where Deno's `denort` is to be had, else self-unpacking.
import { bundle } from "./build/bundle.ts";
import { canCompile, compile } from "./build/compile.ts";
import { EXECUTABLE } from "./build/folders.ts";
import { pack } from "./build/pack.ts";

if (!Deno.args.includes("--packed") && await canCompile()) {
  await bundle();
  await compile(EXECUTABLE);
  console.error(`Compiled ${EXECUTABLE}`);
} else {
  await pack(EXECUTABLE, await bundle({ withQuickPrograms: true }));
  const reason = Deno.args.includes("--packed") ? "as asked" : "denort cannot be downloaded";
  console.error(`Packed ${EXECUTABLE} with this Deno (${reason}).`);
}
