// A round of everyday use of a lived-in home, for seeing what a fault does to each part.
import assert from "node:assert/strict";
import { shell } from "../support/confined-homes.ts";
import { ask } from "../support/http.ts";

const READERS = [
  "status",
  "indicator list",
  "collector list",
  "collector status depth",
  "collector output depth",
  "collector history depth",
  "collector history queue --since 7d",
  "collector why queue",
  "projects",
  "context",
  "ps1 --full",
  "page history plan",
  "log collector depth",
  "page list",
  "page render notes",
  "path list",
  "skills list",
  "complete 1 dashboard pa",
  "inspect --section project",
  "sql pad --saved answer",
  "oak.say",
];

export const HOME_WRITERS = [
  "path add more /usr",
  "page save more",
  "auth add-user more long-enough",
  "api add --key more --secret long-enough --route /ajax/more",
  "trust docs",
  "collector add more --command true",
  "skills install src/oak",
];

export const STATE_WRITERS = [
  "indicator set more More M ok",
  "collector run depth",
  "collector write-result nightly 0",
];

const VIEWS = [
  "/app/notes",
  "/app/oak",
  "/ajax/chime",
  "/system/overview",
  "/system/project?name=app",
  "/system/collector?name=queue",
  "/system/status",
  "/system/metrics",
  "/system/sql/history?profile=pad",
];

const PAGE = "TITLE: More\n---\nHTML: more\n";

/** Runs each line, and gives those whose result `isRight` rejects. */
async function misfits(home, lines, isRight) {
  const found = [];
  for (const line of lines) {
    const result = await home.run(line.split(" "), { input: PAGE });
    if (!isRight(result)) found.push(`${line}: ${result.code} ${result.stderr}`);
  }
  return found;
}

export async function assertSucceed(home, lines) {
  assert.deepEqual(await misfits(home, lines, ({ code }) => code === 0), []);
}

/** Each must fail with the path, the cause and a next step, and with no stack trace. */
export async function assertRefused(home, lines, reason) {
  const isClear = ({ code, stderr }) =>
    code === 1 && stderr.includes(home.box) && reason.test(stderr) && !/^\s+at /m.test(stderr);
  assert.deepEqual(await misfits(home, lines, isClear), []);
}

/** Both `ps1` and bash's own drawing, twice over, since the second prompt uses prepared files. */
export async function assertPrompts(home, shown = /\[Home: /) {
  const script = `eval "$(dashboard shell bash)"
    for _ in 1 2; do eval "$PROMPT_COMMAND"; printf '%s\\0' "\${PS1@P}"; done; dashboard ps1`;
  const { code, stdout, stderr } = await home.exec(["bash", "--norc", "-c", script]);
  assert.deepEqual({ code, stderr }, { code: 0, stderr: "" });
  assert.equal(stdout.split("\0").filter((prompt) => shown.test(prompt)).length, 3, stdout);
}

export async function assertReadable(home) {
  await assertPrompts(home);
  await assertSucceed(home, READERS);
}

export async function assertServes(url) {
  for (const path of VIEWS) {
    const { status, text } = await ask(url + path);
    assert.equal(status, 200, `${path}: ${text}`);
  }
  assert.match((await ask(`${url}/app/clock`)).text, /12 o'clock/);
}

export function savePage(url) {
  return ask(`${url}/app/notes/edit`, { form: { instruction: PAGE, editor_overwrite: "1" } });
}

/** The names and checksums of what the user has stored. */
export function belongings(home) {
  return shell(
    home,
    "find .developer-dashboard -name logs -prune -o -type f -exec cksum {} + | sort",
  );
}
