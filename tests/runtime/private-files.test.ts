// What `git add -A` finds in a project's layer.
import assert from "node:assert/strict";
import { addToKey } from "../../core/auth/api-keys.ts";
import { addUser } from "../../core/auth/users.ts";
import { addCollector } from "../../core/collectors/manage/edit.ts";
import { addEnvironment } from "../../core/http/environments.ts";
import { addCollection } from "../../core/http/store.ts";
import { draftProfile, saveProfile } from "../../core/sql/profiles.ts";
import { Home } from "../support/home.ts";
import { testWith } from "../support/needs.ts";

const LAYER = "shop/.developer-dashboard";
const SERVER = { driver: "postgres", host: "127.0.0.1", user: "me", database: "shop" };

async function staged(home) {
  await home.git("shop", "add", "-A");
  const { stdout } = await home.exec(["git", "ls-files"], { cwd: LAYER });
  return stdout.trim().split("\n");
}

async function project(home) {
  home.write(`${LAYER}/cli/deploy`, "");
  await home.commitAll("shop");
  return await home.runtime("shop");
}

function saveDb(runtime, name, settings, replaces?) {
  saveProfile(runtime, draftProfile(runtime, { name, replaces, settings }), replaces);
}

const requestWith = (value) => ({
  info: { name: "x" },
  item: [{
    name: "a",
    request: { method: "GET", url: "http://127.0.0.1/", header: [{ key: "Authorization", value }] },
  }],
});

testWith(["git"], "files with secrets stay out of git, and the others go in", async () => {
  await using home = new Home();
  const runtime = await project(home);
  await addUser(runtime, "guest", "long enough", "viewer");
  addToKey(runtime, "robot", ["/ajax/x"], "tin heart");
  addEnvironment(runtime, { values: [{ key: "a", value: "hunter2", type: "secret" }] }, "My [env]");
  addEnvironment(runtime, { values: [{ key: "base", value: "http://127.0.0.1" }] }, "plain");
  addCollection(runtime, requestWith("Bearer hunter2hunter2"), "typed");
  addCollection(runtime, requestWith("Bearer {{token}}"), "shared");
  saveDb(runtime, "saved", { ...SERVER, password: "hunter2" });
  saveDb(runtime, "cleared", { ...SERVER, password: "hunter2" });
  saveDb(runtime, "cleared", { ...SERVER, password: "" }, "cleared");
  assert.deepEqual(await staged(home), [
    "cli/deploy",
    "config/api-dashboard/shared.json",
    "config/api-environments/plain.json",
    "config/sql-dashboard/cleared.json",
  ]);
  assert.throws(
    () => saveDb(runtime, "cleared", { ...SERVER, password: "hunter2" }, "cleared"),
    /git tracks that file/,
  );
  assert.doesNotMatch(home.read(`${LAYER}/config/sql-dashboard/cleared.json`), /hunter2/);
});

testWith(["git"], "a project's config takes a chat webhook only as a variable", async () => {
  await using home = new Home();
  const runtime = await project(home);
  const add = (webhook) =>
    addCollector(runtime, { name: "a", command: "true", notify: { webhook } });
  assert.throws(
    () => add("https://hooks.slack.com/services/T00/B00/made1up2path"),
    /holds a secret/,
  );
  assert.match(home.read(add("${CHAT}")), /CHAT/);
});

testWith(["git"], "an older layer is mended at its first use", async () => {
  await using home = new Home();
  home.write(`${LAYER}/config/api.json`, '{"robot": {"secret": "abc", "ajax": []}}');
  await project(home);
  home.write(`${LAYER}/config/auth/users/guest.json`, '{"password_hash": "abc"}');
  home.write(`${LAYER}/config/sql-dashboard/a.json`, JSON.stringify({ ...SERVER, password: "xy" }));
  home.write(`${LAYER}/logs/old.log`, "");
  const { stderr } = await home.run(["paths"], { cwd: "shop" });
  assert.match(stderr, /Git tracks \S*api\.json, which holds a secret.*rm --cached api\.json/);
  assert.deepEqual(await staged(home), ["cli/deploy", "config/api.json"]);
});
