// The full prompt beside starship, as a person meets them: on a terminal, from Enter to the prompt.
// What the shell takes with a bare prompt is taken off both.
import { startUpFile } from "../../../cli/shell/install.ts";
import { DRAWING_SHELLS, type DrawingShell } from "../../../cli/shell/syntax.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { sleep } from "../../../runtime/time.ts";
import { Home } from "../../../tests/support/home.ts";
import { type Figure, ratioFigure } from "../figures.ts";
import { Terminal } from "../terminal.ts";
import { median } from "../timing.ts";

const PROJECTS = 20;
const FOLDERS = 5;
const FILES_PER_FOLDER = 100;
const CLONES = 5;
const ROUNDS = 40;

/** The parts that our prompt shows in these projects, and no others. */
const STARSHIP_CONFIG = `
format = "$directory$git_branch$git_state$git_status$jobs$cmd_duration$status\\n> "
add_newline = false
directory = { truncate_to_repo = false, truncation_length = 0 }
git_status = { untracked = "?$count", modified = "!$count", staged = "+$count" }
status = { disabled = false }
`;

const BARE_FISH = `function fish_prompt; echo "$PWD ?1 > "; end`;

const project = (round: number) => `src/p${round % PROJECTS}`;

/** `folder` is where each round ends. */
const MOVES = [
  { work: "Staying in a folder", most: 0.4, folder: () => project(0) },
  { work: "cd within a project", most: 0.4, folder: (n: number) => `${project(0)}/${n % FOLDERS}` },
  { work: "cd to another project", most: 0.5, folder: (n: number) => project(n + 1) },
  { work: "cd to a fresh clone", most: 0.5, folder: (n: number) => `src/c${n % CLONES}` },
];

async function makeProjects(home: Home): Promise<void> {
  for (let index = 0; index < FOLDERS * FILES_PER_FOLDER; index++) {
    home.write(`origin/${index % FOLDERS}/${index}.txt`, `Line of file ${index}\n`.repeat(100));
  }
  await home.commitAll("origin");
  const settled = Array.from({ length: PROJECTS }, (_, index) => project(index));
  const fresh = Array.from({ length: CLONES }, (_, index) => `src/c${index}`);
  for (const folder of [...settled, ...fresh]) {
    await home.git(".", "clone", "-q", "origin", folder);
    home.write(`${folder}/.env`, "GREETING=hello\n");
  }
  // Git reads each file that is as new as the index, until a later status has refreshed that.
  await sleep(1100);
  for (const folder of settled) await home.git(folder, "status");
}

/** The commands that start the shell with our line, with starship's, and with a bare prompt. */
async function startCommands(home: Home, shell: DrawingShell): Promise<string[]> {
  await home.output(["shell", shell, "--install", "--full"]);
  const isFish = shell === "fish";
  const lines = [
    home.read(startUpFile(await home.runtime(), shell)),
    isFish ? "starship init fish | source" : `eval "$(starship init ${shell})"`,
    isFish ? BARE_FISH : `PS1='${shell === "zsh" ? "%~" : "\\w"} ?1 > '`,
  ];
  return lines.map((line, index) => {
    const folder = home.at(`../start-up-${index}`);
    const name = { bash: "bashrc", zsh: ".zshrc", fish: "fish/config.fish" }[shell];
    const file = home.write(`${folder}/${name}`, `${line}\n`);
    if (shell === "bash") return `bash --rcfile ${file}`;
    return `${isFish ? "XDG_CONFIG_HOME" : "ZDOTDIR"}=${folder} ${shell}`;
  });
}

/** A wrong prompt must not pass for a quick one. */
function promptIn(folder: string): RegExp {
  return new RegExp(`${folder.replace("src/", "")}\\b[^>]*\\?1[^>]*>`);
}

/** Each one's median. They take turns, so that a busy spell slows all alike. */
async function medians<T>(all: T[], time: (one: T, round: number) => Promise<number>) {
  const samples = all.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, one] of all.entries()) samples[index].push(await time(one, round));
  }
  return samples.map(median);
}

function figureOf(work: string, [own, peer, bare]: number[], most: number): Figure {
  const starship = { name: "starship", milliseconds: peer - bare };
  return ratioFigure(`${work} (bare: ${bare.toFixed(1)} ms)`, own - bare, starship, most);
}

async function shellFigures(home: Home, shell: DrawingShell): Promise<Figure[]> {
  const starts = await startCommands(home, shell);
  await using stack = new AsyncDisposableStack();
  const terminals = starts.map(() => stack.use(new Terminal(home, project(0))));
  const open = (terminal: Terminal) =>
    terminal.time(starts[terminals.indexOf(terminal)], promptIn(project(0)));
  const openings = await medians(terminals, async (terminal) => {
    const milliseconds = await open(terminal);
    await terminal.leaveShell();
    return milliseconds;
  });
  const figures = [figureOf(`Opening ${shell}`, openings, 0.5)];

  for (const terminal of terminals) await open(terminal);
  for (const { work, most, folder } of MOVES) {
    const times = await medians(terminals, (terminal, round) => {
      return terminal.time(`cd ~/${folder(round)}`, promptIn(folder(round)));
    });
    figures.push(figureOf(`${work}, ${shell}`, times, most));
  }
  return figures;
}

export default async function starshipSuite(): Promise<Figure[]> {
  await using home = new Home();
  const missing = ["starship", "script"].find((name) => !findProgram(name, home.env));
  if (missing) return [{ work: "The prompt", result: `not timed: ${missing} is not on PATH` }];
  home.env.STARSHIP_CONFIG = home.write("../starship.toml", STARSHIP_CONFIG);
  home.env.TERM = "xterm-256color";
  // Without this folder, fish's first start reads every manual page.
  home.write(".local/share/fish/generated_completions/none", "");
  await makeProjects(home);
  const figures: Figure[] = [];
  for (const shell of DRAWING_SHELLS) figures.push(...await shellFigures(home, shell));
  // The last refresh must end before its home is removed.
  await home.output(["ps1", "--refresh"], { cwd: project(0) });
  return figures;
}
