// State that has been corrupted or wiped, under a running service and before a new one.
import assert from "node:assert/strict";
import { join } from "../../runtime/path.ts";
import { filesBelow } from "../../scripts/build/folders.ts";
import { populateHome } from "../support/full-home.ts";
import { Home } from "../support/home.ts";
import { slowTest } from "../support/needs.ts";
import { eventually } from "../support/wait.ts";
import {
  assertPrompts,
  assertReadable,
  assertServes,
  assertSucceed,
  STATE_WRITERS,
} from "./rounds.ts";

/** What dashboard keeps for itself among the user's files. */
const RECORDS = [
  "DD/config/starter-pages.json",
  "DD/logs/sql-history.json",
  "DD/skills/oak/.installed.json",
];

function withWrongTypes(text) {
  try {
    return JSON.stringify(JSON.parse(text, (key, value) => key && key !== "name" ? [{}] : value));
  } catch {
    return "{}";
  }
}

const DAMAGE = {
  "cut short": (text) => text.slice(0, text.length / 2),
  "overwritten with bytes": (text) => Uint8Array.from(text + "..", (_, at) => at * 151 % 256),
  "given values of the wrong types": withWrongTypes,
  "replaced by an empty object": () => "{}",
};

function damageAll(home, damage) {
  const state = filesBelow(home.at(".local/state")).map((file) => home.at(`.local/state/${file}`));
  const files = [...state, ...RECORDS].filter((file) => !/\.partial-/.test(file));
  assert.ok(files.length > 25);
  for (const file of files) {
    try {
      home.write(file, damage(home.read(file)));
    } catch {
      // A socket, or a file that the service has just removed.
    }
  }
}

async function assertRecovers(home, url) {
  const since = Date.now();
  await assertSucceed(home, STATE_WRITERS);
  await assertReadable(home);
  await assertServes(url);
  await eventually("the service records runs again", async () => {
    const runs = await home.json(["collector", "history", "depth"]);
    return runs.filter(({ at }) => at > since).length > 1;
  });
  await assertPrompts(home, /✅DEP/);
  assert.partialDeepStrictEqual(await home.json(["collector", "status", "depth"]), {
    last_exit_code: 0,
    last_success: 1,
  });
  assert.doesNotMatch(await home.output(["log"]), /Unexpected failure|TypeError/);
}

slowTest("damaged state never stands in the way", async (t) => {
  await using home = new Home();
  let url = await populateHome(home);
  await assertPrompts(home);

  for (const [how, damage] of Object.entries(DAMAGE)) {
    await t.step(`every file is ${how}`, async () => {
      damageAll(home, damage);
      await assertRecovers(home, url);
      await home.output(["stop"]);
      damageAll(home, damage);
      await assertReadable(home);
      await assertSucceed(home, ["housekeeper", "init"]);
      url = await home.serve();
      await assertServes(url);
    });
  }

  await t.step("the state folder itself is deleted", async () => {
    const { pid } = await home.json(["status", "-o", "json"]);
    Deno.renameSync(home.at(".local/state"), join(home.box, "deleted"));
    await assertRecovers(home, url);
    assert.equal((await home.json(["stop", "-o", "json"])).web_pid, pid);
  });
});
