// The full prompt beside git in a large checkout, and --env beside direnv.
import { findProgram } from "../../../runtime/programs/find.ts";
import { Home } from "../../../tests/support/home.ts";
import { type Figure, ratioFigure } from "../figures.ts";
import { countForks, type Loop, timeLoop } from "../shell-loop.ts";

const SHELLS = ["bash", "zsh", "fish"];
const SMALL_FILES = 200;
const LARGE_FILES = 100_000;
const FILES_PER_FOLDER = 100;

/** The files are empty, so that git has one object to write. */
async function makeRepository(home: Home, name: string, files: number): Promise<void> {
  for (let index = 0; index < files; index++) {
    home.write(`${name}/${Math.floor(index / FILES_PER_FOLDER)}/${index}`, "");
  }
  await home.commitAll(name);
  home.write(`${name}/new`, "");
  await home.git(name, "status");
  await home.output(["ps1", "--refresh"], { cwd: name });
}

async function inEachShell(
  home: Home,
  { work, yardstick, most }: { work: string; yardstick: string; most?: number },
  loopFor: (shell: string) => Omit<Loop, "shell">,
): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const shell of SHELLS) {
    const times = await timeLoop(home, { shell, ...loopFor(shell) });
    const baseline = { name: yardstick, milliseconds: times.yardstick };
    figures.push(ratioFigure(`${work}, ${shell}`, times.prompt, baseline, most));
  }
  return figures;
}

function fullFigures(home: Home, cwd: string, files: number, rounds: number, most: number) {
  const row = { work: `--full with ${files} files`, yardstick: "git status", most };
  const env = { YARDSTICK: "git status >/dev/null" };
  return inEachShell(home, row, () => ({ flags: ["--full"], rounds, cwd, env, shows: /\?1/ }));
}

async function envFigures(home: Home): Promise<Figure[]> {
  const work = "--env with nothing changed";
  if (!findProgram("direnv", home.env)) return [{ work, result: "not timed: direnv is missing" }];
  await home.exec(["direnv", "allow", home.write("small/.envrc", "export OTHER=1\n")]);
  const loopFor = (shell: string) => {
    const env = shell === "fish"
      ? { SET_UP: "direnv hook fish | source", YARDSTICK: "__direnv_export_eval" }
      : { SET_UP: `eval "$(direnv hook ${shell})"`, YARDSTICK: "_direnv_hook" };
    return { flags: ["--env", "--no-prompt"], rounds: 100, cwd: "small/0", env, shows: /hello$/ };
  };
  return await inEachShell(home, { work, yardstick: "direnv's hook" }, loopFor);
}

function envForks(home: Home): Promise<Figure> {
  const loop = { shell: "bash", rounds: 100, flags: ["--env"], cwd: "small" };
  return countForks(home, `Forks for ${loop.rounds} prompts with --env, bash`, loop);
}

export default async function shellSuite(): Promise<Figure[]> {
  await using home = new Home();
  // Run as root, fish resets USER, and with it the default place of state.
  home.env.DEVELOPER_DASHBOARD_STATE_ROOT = home.at("../state");
  home.write("small/.env", "GREETING=hello\n");
  await makeRepository(home, "small", SMALL_FILES);
  await home.output(["env", "allow"], { cwd: "small" });
  const figures = [
    ...await envFigures(home),
    await envForks(home),
  ];
  await makeRepository(home, "large", LARGE_FILES);
  figures.push(...await fullFigures(home, "large", LARGE_FILES, 15, 0.1));
  // The last refresh must end before its home is removed.
  await home.output(["ps1", "--refresh"], { cwd: "large" });
  return figures;
}
