import { fromFileUrl, join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { Home } from "../../../tests/support/home.ts";
import type { Figure } from "../figures.ts";
import { median, startUpFigures } from "../timing.ts";

const LOOP = fromFileUrl(new URL("../prompt-loop.sh", import.meta.url));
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

async function promptTime(home: Home, shell: string, flags: string[]): Promise<Figure> {
  const { stdout, stderr } = await home.exec([shell, LOOP, shell, `${ROUNDS}`, ...flags], { cwd });
  const lines = stdout.split("\n");
  if (lines.pop()!.match(/✅🔋/g)?.length !== INDICATORS) {
    throw new Error(`${shell} drew the wrong prompt:\n${stdout}${stderr}`);
  }
  const spans = lines.map((line) => line.split(" ").map(Number));
  const milliseconds = median(spans.map(([start, end]) => (end - start) * 1000));
  return {
    work: ["The prompt in", shell, ...flags].join(" "),
    result: `${milliseconds.toFixed(2)} ms`,
    target: { text: "1 ms", met: milliseconds <= 1 },
  };
}

/** Traces the shell alone, with and without the prompts, so that loading does not count. */
async function promptForks(home: Home, shell: string): Promise<Figure> {
  const work = `Forks for ${ROUNDS} prompts in ${shell}`;
  if (!findProgram("strace", home.env)) return { work, result: "not counted: strace is missing" };
  const forksWith = async (rounds: number) => {
    const trace = join(home.box, "trace");
    const tracer = ["strace", "-o", trace, "-e", "trace=%process"];
    const { code, stderr } = await home.exec([...tracer, shell, LOOP, shell, `${rounds}`], { cwd });
    const forks = home.read(trace).match(/^(clone|v?fork)/gm)?.length;
    if (code !== 0 || !forks) throw new Error(`Cannot trace ${shell}:\n${stderr}`);
    return forks;
  };
  const forks = await forksWith(ROUNDS) - await forksWith(0);
  return { work, result: `${forks}`, target: { text: "0", met: forks === 0 } };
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
    figures.push(await promptTime(home, shell, []));
    figures.push(await promptTime(home, shell, ["--color"]));
    figures.push(await promptForks(home, shell));
  }
  return [...figures, ...commandFigures(home)];
}
