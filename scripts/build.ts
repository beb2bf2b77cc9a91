// Writes dist/dashboard: compiled if that is possible and the result works, else self-unpacking.
import { messageOf } from "../runtime/errors.ts";
import { bundle } from "./build/bundle.ts";
import { canCompile, compile } from "./build/compile.ts";
import { EXECUTABLE } from "./build/folders.ts";
import { pack } from "./build/pack.ts";
import { smokeTest } from "./build/tool.ts";

/** Says why there is no compiled file, or gives null once one has passed its smoke test. */
async function tryCompiling(): Promise<string | null> {
  if (Deno.args.includes("--packed")) return "as asked";
  if (!await canCompile()) return "denort cannot be downloaded";
  await bundle();
  try {
    await compile(EXECUTABLE);
    await smokeTest(EXECUTABLE);
    return null;
  } catch (error) {
    // The self-unpacking form is a shell script, which Windows cannot run.
    if (Deno.build.os === "windows") throw error;
    console.error(messageOf(error));
    return "the compiled file did not pass its smoke test";
  }
}

const reason = await tryCompiling();
if (reason === null) console.error(`Compiled and smoke-tested ${EXECUTABLE}`);
else {
  await pack(EXECUTABLE, await bundle({ withQuickPrograms: true }));
  console.error(`Packed ${EXECUTABLE} with this Deno (${reason}).`);
}
