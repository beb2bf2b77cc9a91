import { ensureFolder } from "../../../runtime/files/store.ts";
import { join } from "../../../runtime/path.ts";
import { Home } from "../../../tests/support/home.ts";
import { type Figure, ratioFigure } from "../figures.ts";
import { timeCommands } from "../timing.ts";

const FOLDERS = 5000;
const FILES_EACH = 20;

export function createTree(root: string): void {
  for (let index = 0; index < FOLDERS; index++) {
    const folder = ensureFolder(join(root, `area-${index % 50}`, `part-${index}`));
    for (let file = 0; file < FILES_EACH; file++) {
      Deno.createSync(join(folder, `file-${file}.txt`)).close();
    }
  }
}

export default async function searchSuite(): Promise<Figure[]> {
  await using home = new Home();
  createTree(home.at("tree"));
  const dashboard = join(home.bin, "dashboard");
  const [find, locate, cdr] = timeCommands(home, [
    ["find", ".", "-ipath", "*part-4999*"],
    [dashboard, "file", "locate", "part-4999"],
    [dashboard, "path", "cdr", "part-4999"],
  ], { rounds: 11, warmUps: 1, cwd: "tree" });
  const baseline = { name: "find", milliseconds: find };
  return [
    ratioFigure("file locate in 100,000 files", locate, baseline, 3),
    ratioFigure("cdr in 100,000 files", cdr, baseline, 3),
  ];
}
