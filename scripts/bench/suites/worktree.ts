import { Home } from "../../../tests/support/home.ts";
import { atMost, type Figure } from "../figures.ts";
import { median } from "../timing.ts";

const FILES = 500;
const ROUNDS = 15;

export default async function worktreeSuite(): Promise<Figure[]> {
  await using home = new Home();
  for (let n = 0; n < FILES; n++) home.write(`src/shop/lib${n % 20}/file${n}.js`, `// ${n}\n`);
  home.write("src/shop/.gitignore", ".env\n");
  home.write("src/shop/.env", "NAME=shop\n");
  await home.commitAll("src/shop");
  const [git, answered, ended]: number[][] = [[], [], []];
  for (let n = 0; n < ROUNDS; n++) {
    const cwd = "src/shop";
    let start = performance.now();
    await home.git(cwd, "worktree", "add", "-q", "-b", `theirs${n}`, `../theirs${n}`);
    git.push(performance.now() - start);
    start = performance.now();
    // It prints the path once the worktree is whole, and then looks for what to set up.
    const onStdout = () => void (answered[n] ??= performance.now() - start);
    await home.output(["worktree", "add", `ours${n}`], { cwd, onStdout });
    ended.push(performance.now() - start);
  }
  const work = `worktree add with ${FILES} files, beyond git's ${median(git).toFixed(0)} ms`;
  return [
    atMost(`${work}: before set-up`, median(answered) - median(git), 100, "ms"),
    { work: `${work}: in all`, result: `${(median(ended) - median(git)).toFixed(0)} ms` },
  ];
}
