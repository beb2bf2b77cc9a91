import { join } from "../../../runtime/path.ts";
import { Home } from "../../../tests/support/home.ts";
import { atMost, type Figure } from "../figures.ts";
import { median, timeCommands } from "../timing.ts";

const FILES = 500;
const ROUNDS = 15;

export default async function worktreeSuite(): Promise<Figure[]> {
  await using home = new Home();
  for (let n = 0; n < FILES; n++) home.write(`src/shop/lib${n % 20}/file${n}.js`, `// ${n}\n`);
  home.write("src/shop/.gitignore", ".env\n");
  home.write("src/shop/.env", "NAME=shop\n");
  await home.commitAll("src/shop");
  const times = Array.from({ length: ROUNDS }, (_, n) =>
    timeCommands(home, [
      ["git", "worktree", "add", "-q", "-b", `theirs${n}`, `../theirs${n}`],
      [join(home.bin, "dashboard"), "worktree", "add", `ours${n}`],
    ], { cwd: "src/shop", rounds: 1, warmUps: 0 }));
  const [git, ours] = [0, 1].map((index) => median(times.map((round) => round[index])));
  const work = `worktree add with ${FILES} files, beyond git's ${git.toFixed(0)} ms`;
  return [atMost(work, ours - git, 100, "ms")];
}
