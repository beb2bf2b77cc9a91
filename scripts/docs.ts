// Writes the files of docs/ that are made from the source. A test fails while one is out of date.
import { join } from "../runtime/path.ts";
import { ROOT } from "./build/folders.ts";
import { generatedDocs } from "./docs/generated.ts";

for (const [file, text] of Object.entries(await generatedDocs())) {
  Deno.writeTextFileSync(join(ROOT, file), text);
}
