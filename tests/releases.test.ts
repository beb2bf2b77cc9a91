// Whatever an earlier release stored, today's executable must still open.
import assert from "node:assert/strict";
import { VERSION } from "../runtime/executable/version.ts";
import { isFolder, listFolder } from "../runtime/files/read.ts";
import { join } from "../runtime/path.ts";
import { filesBelow } from "../scripts/build/folders.ts";
import { shell } from "./support/confined-homes.ts";
import { call, PROJECTS } from "./support/full-home.ts";
import { Home } from "./support/home.ts";
import { ask, FROM_AFAR } from "./support/http.ts";
import { slowTest } from "./support/needs.ts";
import { RELEASES, unpackRelease } from "./support/releases.ts";

const VERSIONS = listFolder(RELEASES).filter((name) => isFolder(join(RELEASES, name)));

/** Each command, with what it must print from the stored files. */
const PRINTED = {
  "config show -o json": /"command": "echo 12"/,
  "path resolve docs": /home\/docs\n/,
  "file resolve todo": /home\/docs\/todo\.md\n/,
  "trust --list": /home\/shop/,
  "auth list-users": /guest[^]*wall/,
  "api ls -o json": /robot[^]*\/ajax\/chime|\/ajax\/chime[^]*robot/,
  "page list": /clock[^]*notes[^]*welcome/,
  "page render notes": /42 notes/,
  "skills list -o json": /"oak"/,
  "oak.say": /^acorn\n$/,
  // The collector has not run since the folder was written.
  "ps1": /✅BAK 💤DEP/,
  "indicator list": /Last backup/,
  "collector status nightly": /"last_exit_code": 3/,
  "collector output depth": /"stdout": "12\\n"/,
  "collector history nightly": /"value": 7/,
  "collector job depth": /"command": "echo 12"/,
  "log collector nightly": /exit=3 ===\n\[stdout\]\n7/,
  "log web": /Stopped listening/,
  "sql pad --saved answer": /"answer": ?42/,
  "http list Shop": /Status/,
  "http run Shop --curl --var base=http://127.0.0.1": /127\.0\.0\.1\/system\/status/,
};

/** The same for what has been stored since 5.1.0. A later line may depend on an earlier one. */
const PRINTED_SINCE_5_1 = {
  "auth list-users -o table": /stays +helper +kept/,
  "link list": /wiki\.example\.test/,
  "collector status queue": /"state": "warn"/,
  "collector history queue": /"name": "jobs",[^}]*"value": 9/,
  "page render plan": /<h1[^>]*>Plan B/,
  "page restore plan": /plan/,
  "page source plan": /# Plan A/,
  "page restore gone": /gone/,
  "page source gone": /# Gone for now/,
  "versions show config/config.json 1": /"depth"/,
  "http run Shop --curl --environment Staging": /127\.0\.0\.1:9\/system\/status/,
  "projects -o table": /^(?![^]*\bold\b)[^]*app \(watched\)/,
};

const PRINTED_SINCE_6_0 = {
  "log process worker --project app --grep work -o json": /^\{"at": ?\d+,.*"at work"/,
};

async function checkProcessPort(home) {
  const state = home.at(".local/state/developer-dashboard");
  const file = filesBelow(state).find((name) =>
    /(^process-|checkouts\/.*\/)ports\.json$/.test(name)
  );
  const [stored] = home.read(join(state, file)).match(/(?<=: ?)\d{5}\b/);
  const [worker] = await home.json(["up", "-o", "json"], { cwd: "src/app" });
  assert.equal(worker.assigned_port, Number(stored));
}

async function logInAs(url, username) {
  const form = { username, password: "long enough" };
  const { headers } = await ask(`${url}/login`, { headers: FROM_AFAR, form });
  return { ...FROM_AFAR, Cookie: headers["set-cookie"][0].split(";")[0] };
}

async function checkService(home) {
  const url = await home.serve();
  const key = { ...FROM_AFAR, "X-DD-API-Key": "robot", "X-DD-API-Secret": "tin heart" };
  assert.equal((await ask(`${url}/ajax/chime`, { headers: key })).text, "ding");
  assert.match(await call(`${url}/app/clock`), /12 o'clock/);
  assert.match(await call(`${url}/app/oak`), /An oak/);
  for (const id of await home.json(["page", "list"])) await call(`${url}/app/${id}`);
  assert.match(await call(`${url}/system/sql/history?profile=pad`), /SELECT 1/);
  for (const [user, status] of Object.entries({ guest: 200, wall: 403 })) {
    const headers = await logInAs(url, user);
    assert.equal((await ask(`${url}/app/notes`, { headers })).status, 200);
    assert.equal((await ask(`${url}/app/notes/source`, { headers })).status, status);
  }
  assert.deepEqual((await home.json(["status", "-o", "json"])).problems, []);
}

async function checkSkillUpdate(home) {
  home.write("src/oak/.env", "VERSION=2.0\n");
  home.write("src/oak/config/config.json", '{"shipped": 2}');
  await home.commitAll("src/oak");
  await home.output(["skills", "update"]);
  // Only the record of the install shows that the old file was never edited here.
  assert.equal(home.read("DD/skills/oak/config/config.json"), '{"shipped": 2}');
}

Deno.test("this version has left its folder for later ones", () => {
  assert.ok(VERSIONS.includes(VERSION), "See fixtures/releases/README.md");
});

for (const version of VERSIONS) {
  slowTest(`what ${version} stored can be opened`, async (t) => {
    await using home = new Home();
    unpackRelease(version, home);
    await shell(home, PROJECTS);
    const isFirst = version === "5.0.0";
    const printed = {
      ...PRINTED,
      ...!isFirst && PRINTED_SINCE_5_1,
      ...!version.startsWith("5.") && PRINTED_SINCE_6_0,
    };

    for (const [line, expected] of Object.entries(printed)) {
      await t.step(line, async () => {
        const { code, stdout, stderr } = await home.run(line.split(" "));
        assert.equal(code, 0, stderr);
        assert.match(stdout, expected);
      });
    }

    await t.step("the saved scan is compared with", async () => {
      home.write("package.json", "{}");
      const changes = await home.output(["inspect", "--section", "project", "--diff"]);
      assert.match(changes, /no project here/);
    });

    await t.step("the service", () => checkService(home));
    if (!isFirst) await t.step("a process has its port again", () => checkProcessPort(home));
    await t.step("the skill is updated from its source", () => checkSkillUpdate(home));

    await t.step("init brings the starter pages up to date", async () => {
      await using fresh = new Home();
      await Promise.all([home, fresh].map((each) => each.output(["init"])));
      assert.equal(home.read("DD/dashboards/welcome"), fresh.read("DD/dashboards/welcome"));
    });
  });
}
