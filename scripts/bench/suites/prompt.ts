import { join } from "../../../runtime/path.ts";
import { Home } from "../../../tests/support/home.ts";
import { atMost, type Figure, ratioFigure } from "../figures.ts";
import { countForks, timeLoop } from "../shell-loop.ts";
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

async function promptTime(home: Home, shell: string, flags: string[] = [], env = {}) {
  const shows = new RegExp(`(✅🔋.*){${INDICATORS}}`);
  return (await timeLoop(home, { shell, flags, rounds: ROUNDS, cwd, env, shows })).prompt;
}

/** Times each shell outside a real tmux and inside, where the session has no ticket. */
async function tmuxFigures(home: Home): Promise<Figure[]> {
  const socket = join(home.box, "tmux");
  const tmux = (...args: string[]) => home.exec(["tmux", "-f", "/dev/null", "-S", socket, ...args]);
  await tmux("new-session", "-d", "cat");
  try {
    const figures: Figure[] = [];
    for (const shell of ["bash", "zsh", "fish"]) {
      const outside = { name: "outside", milliseconds: await promptTime(home, shell) };
      const inside = await promptTime(home, shell, [], { TMUX: `${socket},0,0` });
      figures.push(ratioFigure(`The prompt in ${shell}, inside tmux`, inside, outside, 2));
    }
    return figures;
  } finally {
    await tmux("kill-server");
  }
}

function commandFigures(home: Home): Figure[] {
  const runs = [
    { work: `ps1 in a repository, ${INDICATORS} indicators`, args: ["ps1"], most: 1.3 },
    { work: "complete", args: ["complete", "1", "dashboard", "co"], most: 1.3 },
  ];
  const deeper = [{ work: "ps1, 8 folders further down", args: ["ps1"], most: 1.3 }];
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
    for (const flags of [[], ["--color"]]) {
      const work = ["The prompt in", shell, ...flags].join(" ");
      figures.push(atMost(work, await promptTime(home, shell, flags), 1, "ms", 2));
    }
    const work = `Forks for ${ROUNDS} prompts in ${shell}`;
    figures.push(await countForks(home, work, { shell, rounds: ROUNDS, cwd }));
  }
  const bash = { name: "bash", milliseconds: await promptTime(home, "bash") };
  figures.push(ratioFigure("The prompt in fish", await promptTime(home, "fish"), bash, 10));
  return [...figures, ...await tmuxFigures(home), ...commandFigures(home)];
}
