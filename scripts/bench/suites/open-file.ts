import { join } from "../../../runtime/path.ts";
import { Home } from "../../../tests/support/home.ts";
import { type Figure, ratioFigure } from "../figures.ts";
import { timeCommands } from "../timing.ts";
import { createTree } from "./search.ts";

export default async function openFileSuite(): Promise<Figure[]> {
  await using home = new Home();
  createTree(home.at("tree"));
  const list = [join(home.bin, "dashboard"), "of", "--print"];
  const [find, few, many] = timeCommands(home, [
    ["find", ".", "-ipath", "*part-4999*"],
    [...list, "part-4999"],
    [...list, "file-7.txt"],
  ], { rounds: 11, warmUps: 1, cwd: "tree" });
  const baseline = { name: "find", milliseconds: find };
  return [
    ratioFigure("open-file, 20 of 100,000 files", few, baseline, 3),
    ratioFigure("open-file, 5,000 of 100,000 files", many, baseline, 3),
  ];
}
