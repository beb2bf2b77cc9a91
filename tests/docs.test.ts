import assert from "node:assert/strict";
import { exists, listFolder } from "../runtime/files/read.ts";
import { dirname, join } from "../runtime/path.ts";
import { ROOT } from "./support/home.ts";

function anchorsIn(file) {
  const headings = Deno.readTextFileSync(file).match(/(?<=^#+ ).*/gm);
  return headings.map((text) => text.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

Deno.test("every link in the manual leads to a file and a heading", () => {
  const manual = [".", "docs", "docs/guides"].flatMap((folder) => {
    const names = listFolder(join(ROOT, folder)).filter((name) => name.endsWith(".md"));
    return names.map((name) => join(folder, name));
  });
  const broken = [];
  for (const file of manual) {
    const prose = Deno.readTextFileSync(join(ROOT, file)).replace(/```[^]*?```|`[^`\n]*`/g, "");
    for (const [, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = join(ROOT, path ? join(dirname(file), path) : file);
      if (!exists(target) || (anchor && !anchorsIn(target).includes(anchor))) {
        broken.push(`${file}: ${path}#${anchor}`);
      }
    }
  }
  assert.deepEqual(broken, []);
});
