// The plain prompt's forks, and `ps1` itself. The starship suite times prompts.
import { Home } from "../../../tests/support/home.ts";
import type { Figure } from "../figures.ts";
import { countForks } from "../shell-loop.ts";
import { startUpFigures } from "../timing.ts";

const INDICATORS = 20;
const ROUNDS = 500;
const cwd = "repo/1/2/3/4/5/6/7/8";

async function populate(home: Home): Promise<void> {
  home.write(`${cwd}/file`, "");
  await home.commitAll("repo");
  const collectors = Array.from({ length: INDICATORS }, (_, index) => {
    return { name: `check-${index}`, command: "true", indicator: { icon: "🔋" } };
  });
  home.writeConfig({ collectors });
  for (const { name } of collectors) await home.output(["collector", "run", name]);
}

function commandFigures(home: Home): Figure[] {
  const runs = [
    { work: `ps1 in a repository, ${INDICATORS} indicators`, args: ["ps1"] },
    { work: "complete", args: ["complete", "1", "dashboard", "co"] },
  ];
  const deeper = [{ work: "ps1, 8 folders further down", args: ["ps1"] }];
  return [...startUpFigures(home, runs, "repo"), ...startUpFigures(home, deeper, cwd)];
}

export async function onPeer(executable: string): Promise<Figure[]> {
  await using home = new Home(executable);
  await populate(home);
  return commandFigures(home);
}

export default async function promptSuite(): Promise<Figure[]> {
  await using home = new Home();
  await populate(home);
  const figures: Figure[] = [];
  for (const shell of ["bash", "zsh"]) {
    const work = `Forks for ${ROUNDS} prompts in ${shell}`;
    figures.push(await countForks(home, work, { shell, rounds: ROUNDS, cwd }));
  }
  return [...figures, ...commandFigures(home)];
}
